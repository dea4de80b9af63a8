// Servers on loopback, for the length of a test.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { connect } from "node:net";
import { extname, join, normalize } from "node:path";
import { eventually } from "./waiting.mjs";

const TYPES = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".json": "application/json",
  ".jpg": "image/jpeg",
  ".png": "image/png",
};

async function listen(answer) {
  const server = createServer(answer).listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  const stop = () => new Promise((done) => server.close(done).closeAllConnections());
  return { port, url: `http://127.0.0.1:${port}`, stop };
}

/** All are held at once, because the system may give out a port again as soon as it is closed. */
export async function freePorts(count) {
  const servers = await Promise.all(Array.from({ length: count }, () => listen()));
  await Promise.all(servers.map(({ stop }) => stop()));
  return servers.map(({ port }) => port);
}

export const freePort = async () => (await freePorts(1))[0];

/** Serves the workspace's folder. `intercept` may answer a request first, by returning true. */
export async function serveFolder(workspace, intercept = () => false) {
  const server = await listen(async (request, response) => {
    try {
      if (await intercept(request, response)) return;
      const path = normalize(decodeURIComponent(request.url.split("?")[0]));
      const content = await readFile(join(workspace.folder, path));
      response
        .writeHead(200, {
          "content-type": TYPES[extname(path)] ?? "text/plain",
          "content-length": content.length,
        })
        .end(content);
    } catch {
      response.writeHead(404).end();
    }
  });
  workspace.atEnd(server.stop);
  return server;
}

const RECORD = { begin: 1, params: 4, stdin: 5, stdout: 6 };

function record(type, content = Buffer.alloc(0)) {
  const head = Buffer.from([1, type, 0, 1, content.length >> 8, content.length & 255, 0, 0]);
  return Buffer.concat([head, content]);
}

function parameter([name, value]) {
  const lengths = Buffer.alloc(8);
  lengths.writeUInt32BE(0x80000000 + Buffer.byteLength(name));
  lengths.writeUInt32BE(0x80000000 + Buffer.byteLength(value), 4);
  return Buffer.concat([lengths, Buffer.from(name + value)]);
}

/** Makes one FastCGI request, and gives the program's output. */
async function askFastCgi(port, parameters) {
  const socket = connect(port, "127.0.0.1");
  socket.write(
    Buffer.concat([
      record(RECORD.begin, Buffer.from([0, 1, 0, 0, 0, 0, 0, 0])),
      record(RECORD.params, Buffer.concat(Object.entries(parameters).map(parameter))),
      record(RECORD.params),
      record(RECORD.stdin),
    ]),
  );
  const answer = Buffer.concat(await socket.toArray());
  const output = [];
  for (let at = 0; at < answer.length;) {
    const end = at + 8 + answer.readUInt16BE(at + 4);
    if (answer[at + 1] === RECORD.stdout) output.push(answer.subarray(at + 8, end));
    at = end + answer[at + 6];
  }
  return Buffer.concat(output);
}

/**
 * Debian's IIPImage server, with the workspace's pyramid TIFFs under /iiif/NAME. It speaks only
 * FastCGI, so the server of the workspace's other files stands in front of it.
 */
export async function serveImages(workspace) {
  const port = await freePort();
  const iip = spawn("/usr/lib/iipimage-server/iipsrv.fcgi", ["--bind", `127.0.0.1:${port}`], {
    env: { FILESYSTEM_PREFIX: `${workspace.folder}/`, URI_MAP: "iiif=>IIIF", VERBOSITY: "0" },
    stdio: "ignore",
  });
  workspace.atEnd(() => iip.kill("SIGKILL"));
  await eventually(() => askFastCgi(port, { REQUEST_METHOD: "GET", QUERY_STRING: "" }));

  const front = await serveFolder(workspace, async ({ url, headers }, response) => {
    if (!url.startsWith("/iiif/")) return false;
    const parameters = { REQUEST_METHOD: "GET", REQUEST_URI: url, HTTP_HOST: headers.host };
    const output = await askFastCgi(port, { ...parameters, QUERY_STRING: "" });
    const split = output.indexOf("\r\n\r\n");
    const lines = output.subarray(0, split).toString().split("\r\n");
    const { Status = "200", ...rest } = Object.fromEntries(
      lines.map((line) => line.split(/: (.*)/)),
    );
    response.writeHead(parseInt(Status), rest).end(output.subarray(split + 4));
    return true;
  });
  return {
    url: front.url,
    async stop() {
      iip.kill("SIGKILL");
      await front.stop();
    },
  };
}
