// As much of the WebDriver protocol as the tests need, spoken to tauri-driver.
import { spawn } from "node:child_process";
import { freePorts } from "./servers.mjs";
import { eventually } from "./waiting.mjs";

const KEYS = {
  Backspace: "\uE003",
  Tab: "\uE004",
  Enter: "\uE007",
  Shift: "\uE008",
  Ctrl: "\uE009",
  Alt: "\uE00A",
  Escape: "\uE00C",
  Space: " ",
  PageUp: "\uE00E",
  PageDown: "\uE00F",
  End: "\uE010",
  Home: "\uE011",
  Left: "\uE012",
  Up: "\uE013",
  Right: "\uE014",
  Down: "\uE015",
  Delete: "\uE017",
  F6: "\uE036",
  F10: "\uE03A",
};

export const keyAction = (type, key) => ({ type, value: KEYS[key] ?? key });
export const nameOfKey = (value) => Object.keys(KEYS).find((key) => KEYS[key] === value) ?? value;

export class Driver {
  #process;
  #url;

  static async start(application, args, env) {
    const driver = new Driver();
    const [port, nativePort] = await freePorts(2);
    // In a process group of its own, with the native driver and the application that it starts.
    driver.#process = spawn("tauri-driver", ["--port", port, "--native-port", nativePort], {
      env,
      detached: true,
      stdio: ["ignore", "ignore", process.env.POSTIL_TEST_LOG ? "inherit" : "ignore"],
    });
    driver.#url = `http://127.0.0.1:${port}`;
    try {
      await eventually(() => driver.send("GET", "/status", undefined, 5000));
      const capabilities = { alwaysMatch: { "tauri:options": { application, args } } };
      const { sessionId } = await driver.send("POST", "/session", { capabilities });
      driver.#url += `/session/${sessionId}`;
    } catch (error) {
      driver.stop();
      throw error;
    }
    return driver;
  }

  async send(method, path, body, patience = 60_000) {
    const signal = AbortSignal.timeout(patience);
    const request = { method, body: JSON.stringify(body), signal };
    const response = await fetch(this.#url + path, request).catch((cause) => {
      throw new Error(`${path}: ${cause.message}`, { cause });
    });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error}: ${value.message}`);
    return value;
  }

  /** Runs a function in the page. It sees nothing of the test but its arguments. */
  evaluate(script, ...args) {
    return this.send("POST", "/execute/sync", { script: `return (${script})(...arguments)`, args });
  }

  keys(actions) {
    return this.send("POST", "/actions", { actions: [{ type: "key", id: "keys", actions }] });
  }

  mouse(actions) {
    const source = { type: "pointer", id: "mouse", parameters: { pointerType: "mouse" }, actions };
    return this.send("POST", "/actions", { actions: [source] });
  }

  /** The driver copies the last frame that was painted, so this waits for one with the page as it is now. */
  async screenshot() {
    await this.evaluate(async () => {
      for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    });
    return Buffer.from(await this.send("GET", "/screenshot"), "base64");
  }

  stop() {
    try {
      process.kill(-this.#process.pid, "SIGKILL");
    } catch {
      // All of them had ended already.
    }
  }
}
