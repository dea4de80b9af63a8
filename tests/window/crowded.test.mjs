import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible } from "../support/accessibility.mjs";
import { w3cAnnotation } from "../support/documents.mjs";
import { alike, SCAN } from "../support/pictures.mjs";
import { eventually } from "../support/waiting.mjs";
import { DIALOG, openScan, ROWS, STAGE } from "../support/window.mjs";

const COUNT = 21_000;
const EDITOR = "[data-editor] textarea";
/** Small boxes along the foot of the page, and last of all two large ones by themselves. */
const boxOf = (n) =>
  n < COUNT - 2
    ? `${(n % 200) * 6},${680 + Math.floor(n / 200) * 2},4,1`
    : `${150 + (n % 2) * 700},100,200,100`;

test("a crowded page holds what is in view, and fetches the rest when it is needed", async (t) => {
  const { workspace, window, view } = await openScan(t, async (workspace) => {
    const [{ id }] = await workspace.canvases();
    const all = Array.from({ length: COUNT }, (_, n) =>
      w3cAnnotation(n, id, boxOf(n), { value: `entry${n}x` }),
    );
    await workspace.postil("import", workspace.write("many.json", all));
  });
  const at = view.toScreen;
  const isDrawn = (point, expected) =>
    eventually(async () => {
      const covered = (colour) => !alike(colour, SCAN.paper, 20);
      assert.equal((await window.picture()).hasNear(at(point), 3, covered), expected);
    });

  await t.test("all are drawn and counted, and the list says that it is partial", async () => {
    await window.sees("aside", /21,000.*Only some are listed/);
    await window.sees(ROWS, /^entry0x/);
    await isDrawn([600, 800], true);
    await isDrawn([250, 100], true);
    await assertAccessible(window, "a crowded page");
    await window.keepScreenshot("a crowded page");
  });

  await t.test("one that was only an outline is moved, deleted and brought back", async () => {
    await window.clickAt(at([250, 150]));
    await window.sees(EDITOR, /^entry20998x$/);
    await window.press("Shift+Down", "Shift+Down", "Shift+Down", "Escape");
    await isDrawn([250, 100], false);
    await isDrawn([250, 130], true);
    await window.clickAt(at([250, 180]));
    await window.sees(EDITOR, /^entry20998x$/);
    await window.press("Delete");
    await window.sees("aside header", /20,999/);
    await isDrawn([250, 130], false);
    await window.press("Ctrl+z");
    await window.sees("aside header", /21,000/);
    await window.sees(EDITOR, /^entry20998x$/);
  });

  await t.test("one that is deleted elsewhere goes, though it was never held", async () => {
    await isDrawn([950, 100], true);
    await workspace.postil("delete", w3cAnnotation(COUNT - 1, "", "", {}).id);
    await window.sees("aside header", /20,999/);
    await isDrawn([950, 100], false);
  });

  await t.test("a marquee and a search reach those that are not held", async () => {
    await window.press("Escape");
    // The last ten boxes of each of the 104 full rows, and eight of the row after them.
    await window.holding("Shift", () =>
      window.drag(at([1137, 650]), at([1170, 800]), at([1215, 899])),
    );
    await window.sees("aside h3", /^1,048 selected/);
    await window.press("Ctrl+f");
    await window.type("entry15050x");
    await window.click("", `${DIALOG} [role=option]`);
    await window.sees(EDITOR, /^entry15050x$/);
  });

  await t.test("close up, all in view are listed, and a filter finds any", async () => {
    await window.click("Zoom to the selection");
    await window.press("+", "+", "+", "+");
    await window.sees("aside", /Only those near the view are listed/);
    await window.counts(`${STAGE}[aria-busy=false]`, 1);
    await window.click("", "#annotation-filter");
    await window.type("entry77x");
    await window.sees("aside header", /1 of 20,999/);
    await window.sees(ROWS, /^entry77x/);
  });
});
