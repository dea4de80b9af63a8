// Lets a page in another browser use the real Postil's back end, menus and file dialogs. Postil is
// given a page that only passes Tauri's messages on, which takes a debug build.
import { spawn } from "node:child_process";
import { text } from "node:stream/consumers";
import { serveFolder } from "./servers.mjs";

/** Runs in Postil's own window. Answers and callbacks go back in the order they came. */
function relayPage(url) {
  const tauri = window.__TAURI_INTERNALS__;
  let [unsent, sending] = [[], Promise.resolve()];
  function send(message) {
    if (unsent.push(message) > 1) return;
    sending = sending.then(() => {
      const body = JSON.stringify(unsent);
      unsent = [];
      return fetch(url, { method: "POST", body });
    });
  }
  new EventSource(url).onmessage = ({ data }) => {
    const { id, command, args, callbacks } = JSON.parse(data);
    for (const callback of callbacks)
      tauri.callbacks.set(callback, (value) => send({ callback, value }));
    tauri.invoke(command, args).then(
      (value) => send({ id, value }),
      (failure) => send({ id, failure }),
    );
  };
}

/** Runs in the other browser before the interface, and stands in for what Tauri gives a page. */
export function tauriStandIn() {
  const [callbacks, requests] = [new Map(), new Map()];
  let [last, unannounced] = [0, []];
  window.__TAURI_INTERNALS__ = {
    metadata: { currentWindow: { label: "main" }, currentWebview: { label: "main" } },
    transformCallback(callback) {
      callbacks.set(++last, callback);
      unannounced.push(last);
      return last;
    },
    unregisterCallback: (id) => callbacks.delete(id),
    invoke: (command, args) =>
      new Promise((resolve, reject) => {
        requests.set(++last, { resolve, reject });
        window.toRelay(JSON.stringify({ id: last, command, args, callbacks: unannounced }));
        unannounced = [];
      }),
  };
  window.__TAURI_EVENT_PLUGIN_INTERNALS__ = { unregisterListener() {} };
  window.fromRelay = (messages) => {
    for (const { id, callback, value, failure } of JSON.parse(messages)) {
      if (callback) callbacks.get(callback)?.(value);
      else if (failure === undefined) requests.get(id).resolve(value);
      else requests.get(id).reject(failure);
      requests.delete(id);
    }
  };
}

/** Starts Postil. `receive` is given what is meant for `fromRelay`, and `send` takes what `toRelay` was given. */
export async function startRelay(workspace, application, args, receive) {
  let connected;
  const connection = new Promise((resolve) => (connected = resolve));
  const { url } = await serveFolder(workspace, async (request, response) => {
    response.setHeader("access-control-allow-origin", "*");
    if (request.method === "POST") {
      await receive(await text(request));
      return response.end();
    }
    connected(response.writeHead(200, { "content-type": "text/event-stream" }));
    return true;
  });
  workspace.write("relay/index.html", '<!doctype html><script src="relay.js"></script>');
  workspace.write("relay/relay.js", `(${relayPage})("${url}")`);
  const program = spawn(application, args, {
    env: { ...workspace.env, POSTIL_UI_DIR: workspace.path("relay") },
    stdio: "ignore",
  });
  workspace.atEnd(() => program.kill("SIGKILL"));
  const ended = new Promise((_, reject) =>
    program.on("exit", () => reject(new Error("Postil ended before its page had connected"))),
  );
  const stream = await Promise.race([connection, ended]);
  return { program, send: (message) => void stream.write(`data: ${message}\n\n`) };
}
