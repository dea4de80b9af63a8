// The interface in Chromium, the engine of Windows' web view, with the same methods as `Driver`.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { startRelay, tauriStandIn } from "./relay.mjs";
import { serveFolder } from "./servers.mjs";
import { nameOfKey } from "./webdriver.mjs";
import { root } from "./workspace.mjs";

const WINDOWS = "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 Chrome/140 Edg/140";
const MENU_BAR = 25;
const KEYS = {
  Ctrl: "Control",
  Left: "ArrowLeft",
  Up: "ArrowUp",
  Right: "ArrowRight",
  Down: "ArrowDown",
};

/** A Chromium that finds no server but those on this computer. */
export const launchChromium = () =>
  chromium.launch({
    executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
    args: [
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      "--disable-quic",
      "--no-first-run",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });

/** Serves the built interface under the policy that Postil gives it. */
function serveInterface(workspace) {
  const { csp } = JSON.parse(readFileSync(join(root, "tauri.conf.json"))).app.security;
  const policy = Object.entries(csp).map((rule) => rule.join(" "));
  const folder = process.env.POSTIL_UI_DIR ?? join(root, "ui/dist");
  return serveFolder(
    { folder, atEnd: (end) => workspace.atEnd(end) },
    (_, response) => void response.setHeader("content-security-policy", policy.join("; ")),
  );
}

export class ChromiumDriver {
  /** Uncaught errors, and what the policy has refused. */
  problems = [];
  #browser;

  static async start(workspace, application, args) {
    const driver = new ChromiumDriver();
    driver.#browser = await launchChromium();
    workspace.atEnd(() => driver.stop());
    const page = (driver.page = await driver.#browser.newPage({ userAgent: WINDOWS }));
    page.on("pageerror", ({ message }) => driver.problems.push(message));
    page.on("console", (line) => {
      if (line.text().includes("Content Security Policy")) driver.problems.push(line.text());
    });
    const receive = (messages) => page.evaluate((text) => window.fromRelay(text), messages);
    const { program, send } = await startRelay(workspace, application, args, receive);
    program.on("exit", () => driver.stop());
    await page.exposeFunction("toRelay", send);
    await page.addInitScript(tauriStandIn);
    await page.goto(`${(await serveInterface(workspace)).url}/index.html`);
    return driver;
  }

  /** Only the requests that run a script. */
  async send(_method, path, { script, args }) {
    if (!path.startsWith("/execute/")) return;
    const [run, given] = [`(function () {${script}\n})`, JSON.stringify(args)];
    const answer = path.endsWith("/sync")
      ? `${run}(...${given})`
      : `new Promise((done) => ${run}(...${given}, done))`;
    return JSON.parse(
      await this.page.evaluate(`(async () => JSON.stringify((await ${answer}) ?? null))()`),
    );
  }

  evaluate(script, ...args) {
    return this.send("POST", "/execute/sync", { script: `return (${script})(...arguments)`, args });
  }

  async keys(actions) {
    const { keyboard } = this.page;
    for (const { type, value } of actions) {
      const name = nameOfKey(value);
      const hasKey = /^[ -~]+$/.test(name);
      if (hasKey) await keyboard[type === "keyDown" ? "down" : "up"](KEYS[name] ?? name);
      else if (type === "keyDown") await keyboard.insertText(name);
    }
  }

  async mouse(actions) {
    const { mouse } = this.page;
    let clickCount = 0;
    for (const { type, x, y } of actions) {
      if (type === "pointerMove") await mouse.move(x, y);
      else if (type === "pointerDown") await mouse.down({ clickCount: ++clickCount });
      else await mouse.up({ clickCount });
    }
  }

  rightClick([x, y]) {
    return this.page.mouse.click(x, y, { button: "right" });
  }

  resize(width, height) {
    return this.page.setViewportSize({ width, height: height - MENU_BAR });
  }

  screenshot() {
    return this.page.screenshot({ caret: "initial" });
  }

  stop() {
    return this.#browser.close();
  }
}
