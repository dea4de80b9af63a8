// A scan that has been edited since it was annotated.
import assert from "node:assert/strict";
import { renameSync } from "node:fs";
import { test } from "node:test";
import { isOutline, scan } from "../support/pictures.mjs";
import { eventually } from "../support/waiting.mjs";
import { BANNER, DIALOG, openScan, PAGES, ROWS, Window } from "../support/window.mjs";
import { run } from "../support/workspace.mjs";

const annotateSeal = (workspace, path) =>
  workspace.postil("annotate", path, "--xywh", "480,330,100,60", "--text", "seal");

/** Annotates a scan, closes the window, lets `edit` write the scan's next version, and opens the window again. */
async function reopenedAfter(t, edit) {
  const { workspace, window, path } = await openScan(t, annotateSeal);
  await window.quit();
  await edit(path, workspace.path("edited.png"), workspace);
  renameSync(workspace.path("edited.png"), path);
  return { workspace, window: await Window.open(workspace) };
}

test("a scan that was saved again with the same pixels is the same page, without a question", async (t) => {
  const { window } = await reopenedAfter(t, (path, edited) =>
    run("vips", ["copy", path, `${edited}[compression=1,interlace]`]),
  );
  await window.locateScan();
  await window.sees(ROWS, /seal/);
  await window.counts(BANNER, 0);
});

test("a scan that was turned is previewed, its shapes turn with it, and undo turns them back", async (t) => {
  const { workspace, window } = await reopenedAfter(t, (path, edited) =>
    run("vips", ["rot", path, edited, "d90"]),
  );
  const before = await workspace.annotations();
  await window.sees(BANNER, /File has changed/);
  await window.keepScreenshot("changed file");
  await window.click("Use the new file");
  await window.sees(DIALOG, /plainly the same picture/);
  await window.counts(`${DIALOG} img`, 2);
  await window.keepScreenshot("new file for a page");
  await window.click("Use this file");
  await window.sees("main, dialog[open]", /deed\.png has its new file/);
  await window.press("Escape");
  const view = await window.locateScan({ angle: 90 });
  await eventually(async () =>
    assert.ok(
      (await window.picture()).hasNear(view.toScreen([580, 360]), 4, isOutline),
      "the outline is around the same mark",
    ),
  );

  await window.press("Ctrl+z");
  await window.sees(BANNER, /File has changed/);
  const shapes = (all) => all.map(({ target }) => [target.source, target.selector]);
  assert.deepEqual(shapes(await workspace.annotations()), shapes(before));
});

test("both versions can be kept, and the notes stay with the earlier one", async (t) => {
  const { window } = await reopenedAfter(t, (_, edited, workspace) =>
    workspace.write("edited.png", scan([90, 90, 90])),
  );
  await window.click("Keep both versions");
  await window.sees("footer", /Page 2 of 2/);
  await window.locateScan();
  await window.counts(ROWS, 0);
  await window.sees(PAGES, /deed\.png.* 1/);
  await window.keepScreenshot("both versions");
});
