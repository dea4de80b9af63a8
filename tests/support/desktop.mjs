// The parts of the window that are not web content: menus and file dialogs, through xdotool.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { eventually, repeatUntil } from "./waiting.mjs";
import { root, run } from "./workspace.mjs";

export const xdotool = async (...args) => (await run("xdotool", args.map(String))).stdout.trim();

/** The visible windows whose titles match a regular expression. */
export async function windowsTitled(pattern) {
  const found = await xdotool("search", "--onlyvisible", "--name", pattern).catch(() => "");
  return found.split("\n").filter(Boolean);
}

export const MAIN_WINDOW = " Postil$";

/** There is no window manager to hand out the keyboard, so the tests do. */
export function focusWindow(pattern) {
  return eventually(async () => {
    const [id] = await windowsTitled(pattern);
    assert.ok(id, `no window is titled ${pattern}`);
    await xdotool("windowfocus", "--sync", id);
    return id;
  });
}

/** Types a path into the file dialog with this title, and accepts it. */
export async function answerFileDialog(title, path) {
  const pattern = `^${title}$`;
  await focusWindow(pattern);
  await xdotool("key", "ctrl+l", "ctrl+a");
  await xdotool("type", "--delay", 4, path);
  // The dialog looks the path up in the background, and ignores Return until it has.
  await repeatUntil(
    () => xdotool("key", "Return"),
    async () => (await windowsTitled(pattern)).length === 0,
    `the dialog "${title}" to take ${path}`,
  );
  await focusWindow(MAIN_WINDOW);
}

/** Waits until a process has ended, and so has let go of its files. */
export function processEnds(id) {
  return eventually(async () => {
    const status = await readFile(`/proc/${id}/status`, "utf8").catch(() => "");
    assert.doesNotMatch(status, /^State:\s+[^Z\s]/m, `process ${id} is still running`);
  });
}

/** Chooses from the File menu, counting its enabled entries from 1. */
export async function chooseFromFileMenu(entry) {
  await focusWindow(MAIN_WINDOW);
  const before = await windowsTitled(".");
  await xdotool("key", "F10");
  await eventually(async () =>
    assert.notDeepEqual(await windowsTitled("."), before, "no menu has opened"),
  );
  await xdotool("key", ...Array(entry).fill("Down"), "Return");
}

/** Drags a file onto the main window, and lets go once `isNoticed` says true. */
export async function dropFile(workspace, path, isNoticed) {
  const program = workspace.path("drag-source");
  const flags = (await run("pkg-config", ["--cflags", "--libs", "gtk+-3.0"])).stdout
    .trim()
    .split(/\s+/);
  await run("cc", [join(root, "tests/support/drag-source.c"), "-o", program, ...flags]);
  const source = spawn(program, [path], { stdio: "ignore" });
  workspace.atEnd(() => source.kill());
  await xdotool("windowmove", "--sync", await focusWindow("^Drag source$"), 1300, 400);
  await xdotool("mousemove", 1350, 450, "mousedown", 1);
  // The two windows negotiate the drag over several moves of the pointer.
  const move = (x) => ["mousemove", x, 450];
  await xdotool(...[1330, 1310].flatMap(move));
  await repeatUntil(
    () => xdotool(...[800, 700].flatMap(move)),
    isNoticed,
    "the window to see the drag",
  );
  await xdotool("mouseup", 1);
  await focusWindow(MAIN_WINDOW);
}
