// The real window, worked as a person works it: by what it shows, with pointer and keys.
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { aim, landed, openedDialog } from "./aiming.mjs";
import {
  answerFileDialog,
  chooseFromFileMenu,
  focusWindow,
  MAIN_WINDOW,
  processEnds,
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
export const MENU = "[role=menu]";
export const BANNER = "main [role=status]";

/** A failed save is not being tried again, and will not be until the test does something. */
export const UNSAVED_AT_REST = ".unsaved[aria-busy=false]";

const MENU_CURRENT = "[data-menu-current=true] #app > footer";
const EXPORT_ENTRY = 6;

const moveTo = ([x, y]) => ({ type: "pointerMove", x: Math.round(x), y: Math.round(y) });
const [DOWN, UP] = ["pointerDown", "pointerUp"].map((type) => ({ type, button: 0 }));

async function startDriver(workspace, args) {
  if (workspace.env.POSTIL_TEST_ENGINE !== "chromium")
    return Driver.start(binary, args, workspace.env);
  const { ChromiumDriver } = await import("./chromium.mjs");
  return ChromiumDriver.start(workspace, binary, args);
}

export class Window {
  #size;
  #workspace;
  #runsSeen = 0;

  /** Opens the workspace's project. The picture of its last state goes to tests/artifacts. */
  static async open(workspace, ...args) {
    const window = new Window();
    window.#workspace = workspace;
    window.driver = await startDriver(workspace, ["-p", workspace.project, ...args]);
    workspace.atEnd(async () => {
      await window.keepScreenshot(workspace.name).catch(() => {});
      await window.driver.stop();
    });
    // The menu bar takes its height from the page when it arrives.
    await window.counts(MENU_CURRENT, 1);
    await window.resize(1280, 860);
    return window;
  }

  async resize(width, height) {
    this.#size = [width, height];
    const id = await focusWindow(MAIN_WINDOW);
    await xdotool("windowmove", id, 0, 0, "windowsize", id, width, height);
    // Left over the window, the real pointer would mix its moves with those of the driver.
    await xdotool("mousemove", width + 50, height + 50);
    await this.driver.resize?.(width, height);
    await eventually(async () => assert.equal(await this.driver.evaluate(() => innerWidth), width));
  }

  /** Quits with the keyboard, and waits until the program has ended. */
  async quit() {
    const program = await xdotool("getwindowpid", await focusWindow(MAIN_WINDOW));
    await xdotool("key", "ctrl+q");
    await eventually(async () => assert.deepEqual(await windowsTitled(MAIN_WINDOW), []));
    await processEnds(program);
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

  /**
   * A test can see a change on disk before the window has had the answer to it, which no person can.
   * So input that follows a look at the disk waits until the window shows the same, and keys also
   * until a dialog whose work it was has closed.
   */
  async #catchUp(alsoGone = []) {
    if (this.#runsSeen === this.#workspace.runs) return;
    this.#runsSeen = this.#workspace.runs;
    await this.counts(["[data-caught-up=false]", ...alsoGone].join(), 0);
  }

  async #mouse(actions) {
    await this.#catchUp();
    await this.driver.mouse(actions);
  }

  async #keys(actions) {
    await this.#catchUp(["dialog.busy"]);
    await this.driver.keys(actions);
  }

  async #aim(selector, name, toPress) {
    await this.#catchUp();
    return this.driver.evaluate(aim, selector, name, toPress).catch(({ message }) => {
      throw new Error(`${selector} named "${name}": ${message}`);
    });
  }

  /** The place on screen, at rest, of the first enabled match; with `name`, the first so labelled. */
  boxOf(selector, name = "") {
    return eventually(() => this.#aim(selector, name, false));
  }

  /** A label that ends in an ellipsis promises a dialog, and the click waits for it. */
  async click(name, selector = "button") {
    const [label, windows] = await eventually(async () => {
      const { x, y, width, height, label } = await this.#aim(selector, name, true);
      const windows = label.endsWith("…") && (await windowsTitled("."));
      await this.clickAt([x + width / 2, y + height / 2]);
      assert.ok(await this.driver.evaluate(landed), `"${name}" moved from under the pointer`);
      return [label, windows];
    });
    if (windows) await this.#dialogOpens(label, windows, () => this.driver.evaluate(openedDialog));
  }

  /** Waits for a dialog in the page, or for one of the system's that is not among `windows`. */
  #dialogOpens(label, windows, isInPage) {
    const isOutside = async () => (await windowsTitled(".")).some((id) => !windows.includes(id));
    return eventually(async () =>
      assert.ok((await isInPage()) || (await isOutside()), `"${label}" opened no dialog`),
    );
  }

  clickAt(point, times = 1) {
    return this.#mouse([moveTo(point), ...Array.from({ length: times }, () => [DOWN, UP]).flat()]);
  }

  /** With the real pointer: WebKit's driver never lets go of the right button. */
  async rightClickAt([x, y]) {
    await this.#catchUp();
    if (this.driver.rightClick) return this.driver.rightClick([x, y]);
    const [width, height] = this.#size;
    const menuBar = height - (await this.driver.evaluate(() => innerHeight));
    await xdotool("mousemove", Math.round(x), Math.round(y + menuBar), "click", 3);
    await this.counts(MENU, 1);
    await xdotool("mousemove", width + 50, height + 50);
  }

  /** Chooses from the menu that is open in the page. */
  async choose(name) {
    await this.counts(MENU, 1);
    await this.click(name, `${MENU} button`);
    await this.counts(MENU, 0);
  }

  hover(point) {
    return this.#mouse([moveTo(point)]);
  }

  drag(from, ...through) {
    return this.#mouse([moveTo(from), DOWN, ...through.map(moveTo), UP]);
  }

  async holding(key, act) {
    await this.#keys([keyAction("keyDown", key)]);
    await act();
    await this.#keys([keyAction("keyUp", key)]);
  }

  /** Presses each in turn: "r", "Enter", "Ctrl+Shift+z". */
  async press(...shortcuts) {
    for (const shortcut of shortcuts) {
      const keys = shortcut.split(/\+(?=.)/);
      await this.#keys([
        ...keys.map((key) => keyAction("keyDown", key)),
        ...keys.reverse().map((key) => keyAction("keyUp", key)),
      ]);
    }
  }

  /** Waits for a field to have the cursor: anywhere else, the letters would be shortcuts. */
  async type(text) {
    await eventually(async () => {
      const inField = () =>
        document.activeElement.matches("textarea, input:not([type=radio]), [data-body]");
      assert.ok(await this.driver.evaluate(inField), `no field has the cursor for "${text}"`);
    });
    await this.#keys(
      [...text].flatMap((key) => ["keyDown", "keyUp"].map((type) => keyAction(type, key))),
    );
  }

  /** Runs a command from the palette, and waits for the dialog that it promises, if any. */
  async command(name) {
    const chosen = `${DIALOG} [aria-selected=true]`;
    await this.counts(DIALOG, 0);
    await this.press("Ctrl+k");
    await this.counts(`${DIALOG} [role=combobox]:focus`, 1);
    await this.type(name);
    await this.sees(chosen, new RegExp(name));
    const windows = (await this.texts(chosen))[0].includes("…") && (await windowsTitled("."));
    await this.press("Enter");
    if (windows)
      await this.#dialogOpens(name, windows, async () => (await this.texts(DIALOG)).length > 0);
  }

  /** Exports the project through the File menu and the system's dialog. */
  async exportW3c(workspace) {
    const path = workspace.path("exported.json");
    await this.counts(DIALOG, 0);
    await this.counts(MENU_CURRENT, 1);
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
  locateScan({ zoom, angle = 0, stage = STAGE } = {}) {
    let before;
    return eventually(async () => {
      await this.counts(`${stage}[aria-busy=false]`, 1);
      const view = (await this.picture()).locateScan(await this.boxOf(stage));
      const [was, now] = [before, (before = view.toScreen([0, 0]))];
      assert.deepEqual(now, was, "the view is still moving");
      if (zoom) assertNear(view.zoom, zoom, 0.01, "zoom");
      assertNear(((view.angle - angle + 540) % 360) - 180, 0, 0.5, "angle");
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
