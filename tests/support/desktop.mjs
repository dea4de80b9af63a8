// The parts of the window that are not web content: menus and file dialogs, through xdotool.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { join } from "node:path";
import { eventually } from "./waiting.mjs";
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
  // Among the recent files, where the dialog starts, it accepts no typed folder.
  await xdotool("key", "alt+Home", "sleep", 0.2, "key", "ctrl+l", "ctrl+a");
  await xdotool("type", "--delay", 4, path);
  // The dialog looks the path up in the background, and ignores Return until it has.
  await eventually(async () => {
    const [id] = await windowsTitled(pattern);
    if (!id) return;
    await xdotool("key", "Return", "sleep", 0.3);
    assert.deepEqual(
      await windowsTitled(pattern),
      [],
      `the dialog "${title}" did not take ${path}`,
    );
  });
  await focusWindow(MAIN_WINDOW);
}

/** Chooses from the File menu, counting its enabled entries from 1. */
export async function chooseFromFileMenu(entry) {
  await focusWindow(MAIN_WINDOW);
  const down = Array.from({ length: entry }, () => "Down");
  await xdotool("key", "F10", "sleep", 0.3, "key", "--delay", 60, ...down, "Return");
}

/** Drags a file onto the main window, and lets go once `noticed` has resolved. */
export async function dropFile(workspace, path, noticed) {
  const program = workspace.path("drag-source");
  const flags = (await run("pkg-config", ["--cflags", "--libs", "gtk+-3.0"])).stdout
    .trim()
    .split(/\s+/);
  await run("cc", [join(root, "tests/support/drag-source.c"), "-o", program, ...flags]);
  const source = spawn(program, [path], { stdio: "ignore" });
  workspace.atEnd(() => source.kill());
  await xdotool("windowmove", "--sync", await focusWindow("^Drag source$"), 1300, 400);
  await xdotool("mousemove", 1350, 450, "mousedown", 1);
  for (const x of [1330, 1310, 1100, 800, 700]) await xdotool("sleep", 0.1, "mousemove", x, 450);
  await noticed();
  await xdotool("mouseup", 1);
  await focusWindow(MAIN_WINDOW);
}
