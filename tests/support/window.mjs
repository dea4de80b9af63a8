// The real window, worked as a person works it: by what it shows, with pointer and keys.
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  answerFileDialog,
  chooseFromFileMenu,
  focusWindow,
  MAIN_WINDOW,
  windowsTitled,
  xdotool,
} from "./desktop.mjs";
import { Picture, scan } from "./pictures.mjs";
import { eventually } from "./waiting.mjs";
import { Driver, keyAction } from "./webdriver.mjs";
import { assertNear, binary, root, Workspace } from "./workspace.mjs";

export const STAGE = "[role=application]";
export const PAGES = "[role=treeitem]";
export const ROWS = "aside [role=listbox] > * > [role=option]";
export const DIALOG = "dialog[open]";
export const BANNER = "main [role=status]";

const EXPORT_ENTRY = 6;

const moveTo = ([x, y]) => ({ type: "pointerMove", x: Math.round(x), y: Math.round(y) });
const [DOWN, UP] = ["pointerDown", "pointerUp"].map((type) => ({ type, button: 0 }));

export class Window {
  /** Opens the workspace's project. The picture of its last state goes to tests/artifacts. */
  static async open(workspace, ...args) {
    const window = new Window();
    window.driver = await Driver.start(binary, ["-p", workspace.project, ...args], workspace.env);
    workspace.atEnd(async () => {
      await window.keepScreenshot(workspace.name).catch(() => {});
      window.driver.stop();
    });
    await window.counts("footer", 1);
    await window.resize(1280, 860);
    return window;
  }

  async resize(width, height) {
    const id = await focusWindow(MAIN_WINDOW);
    await xdotool("windowmove", id, 0, 0, "windowsize", id, width, height);
    // Left over the window, the real pointer would mix its moves with those of the driver.
    await xdotool("mousemove", width + 50, height + 50);
    await eventually(async () => assert.equal(await this.driver.evaluate(() => innerWidth), width));
  }

  /** Quits with the keyboard, and waits until the window has gone. */
  async quit() {
    await focusWindow(MAIN_WINDOW);
    await xdotool("key", "ctrl+q");
    await eventually(async () => assert.deepEqual(await windowsTitled(MAIN_WINDOW), []));
  }

  /** What each matching element says: its text, or a field's value. */
  texts(selector) {
    const read = (selector) =>
      [...document.querySelectorAll(selector)].map((element) =>
        (element.matches("input, textarea") ? element.value : element.innerText)
          .replace(/\s+/g, " ")
          .trim(),
      );
    return this.driver.evaluate(read, selector);
  }

  sees(selector, pattern) {
    return eventually(async () => assert.match((await this.texts(selector)).join("\n"), pattern));
  }

  counts(selector, count) {
    return eventually(async () =>
      assert.equal((await this.texts(selector)).length, count, selector),
    );
  }

  /** The place on screen of the first enabled match; with `name`, the first so labelled. */
  boxOf(selector, name = "") {
    const measure = (selector, name) => {
      const scope = [...document.querySelectorAll("dialog[open]")].at(-1) ?? document;
      const element = [...scope.querySelectorAll(selector)].find(
        (one) =>
          !one.disabled &&
          (one.getAttribute("aria-label") ?? one.innerText).trim().startsWith(name),
      );
      element?.scrollIntoView({ block: "nearest" });
      return element?.getBoundingClientRect().toJSON();
    };
    return eventually(async () => {
      const box = await this.driver.evaluate(measure, selector, name);
      assert.ok(box, `there is no ${selector} named "${name}"`);
      return box;
    });
  }

  async click(name, selector = "button") {
    const { x, y, width, height } = await this.boxOf(selector, name);
    await this.clickAt([x + width / 2, y + height / 2]);
  }

  clickAt(point, times = 1) {
    return this.driver.mouse([
      moveTo(point),
      ...Array.from({ length: times }, () => [DOWN, UP]).flat(),
    ]);
  }

  hover(point) {
    return this.driver.mouse([moveTo(point)]);
  }

  drag(from, ...through) {
    return this.driver.mouse([moveTo(from), DOWN, ...through.map(moveTo), UP]);
  }

  async holding(key, act) {
    await this.driver.keys([keyAction("keyDown", key)]);
    await act();
    await this.driver.keys([keyAction("keyUp", key)]);
  }

  /** Presses each in turn: "r", "Enter", "Ctrl+Shift+z". */
  async press(...shortcuts) {
    for (const shortcut of shortcuts) {
      const keys = shortcut.split(/\+(?=.)/);
      await this.driver.keys([
        ...keys.map((key) => keyAction("keyDown", key)),
        ...keys.reverse().map((key) => keyAction("keyUp", key)),
      ]);
    }
  }

  type(text) {
    return this.driver.keys(
      [...text].flatMap((key) => ["keyDown", "keyUp"].map((type) => keyAction(type, key))),
    );
  }

  /** Runs a command from the palette. */
  async command(name) {
    await this.press("Ctrl+k");
    await this.counts(`${DIALOG} [role=combobox]:focus`, 1);
    await this.type(name);
    await this.sees(`${DIALOG} [aria-selected=true]`, new RegExp(name));
    await this.press("Enter");
  }

  /** Exports the project through the File menu and the system's dialog. */
  async exportW3c(workspace) {
    const path = workspace.path("exported.json");
    await chooseFromFileMenu(EXPORT_ENTRY);
    await this.click("Export…");
    await answerFileDialog("Export annotations", path);
    await this.sees("main", /Exported \d+ annotations? to exported\.json/);
    return { path, items: JSON.parse(readFileSync(path, "utf8")).first.items };
  }

  async picture() {
    return new Picture(await this.driver.screenshot());
  }

  async keepScreenshot(name) {
    const folder = join(root, "tests/artifacts");
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, `${name.replace(/\W+/g, "-")}.png`), await this.driver.screenshot());
  }

  /** Waits for the test scan to be drawn in full and at rest, and says where it is. */
  locateScan({ zoom, angle = 0 } = {}) {
    let before;
    return eventually(async () => {
      await this.counts(`${STAGE}[aria-busy=false]`, 1);
      const view = (await this.picture()).locateScan(await this.boxOf(STAGE));
      const [was, now] = [before, (before = view.toScreen([0, 0]))];
      assert.deepEqual(now, was, "the view is still moving");
      if (zoom) assertNear(view.zoom, zoom, 0.01, "zoom");
      assertNear(view.angle, angle, 0.5, "angle");
      return view;
    });
  }
}

/** A new project with one test scan, open in the window. `prepare` runs before the window opens. */
export async function openScan(context, prepare = () => {}) {
  const workspace = new Workspace(context);
  const path = workspace.write("scans/deed.png", scan());
  await workspace.postil("add", path);
  await prepare(workspace, path);
  const window = await Window.open(workspace);
  return { workspace, window, path, view: await window.locateScan() };
}
