import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible } from "../support/accessibility.mjs";
import { isOutline, SCAN, scan, twoTone } from "../support/pictures.mjs";
import { eventually } from "../support/waiting.mjs";
import { DIALOG, ROWS, STAGE, Window } from "../support/window.mjs";
import { assertNear, run, Workspace } from "../support/workspace.mjs";

const FAINT = { paper: [235, 235, 235], ink: [210, 210, 210] };

test("a page is levelled, mirrored, turned and measured, and reopens that way", async (t) => {
  const workspace = new Workspace(t);
  const [deed, faint] = [workspace.path("scans/deed.tif"), workspace.path("scans/faint.png")];
  workspace.write("scans/faint.png", twoTone(FAINT.paper, FAINT.ink));
  // Ten pixels to a millimetre.
  await run("vips", [
    "tiffsave",
    workspace.write("deed.png", scan()),
    deed,
    "--xres",
    10,
    "--yres",
    10,
  ]);
  await workspace.postil("add", deed, faint);
  await workspace.postil("annotate", deed, "--xywh", "100,100,200,100");
  let window = await Window.open(workspace);
  const upright = await window.locateScan();
  const at = upright.toScreen;
  const shows = (point, colour) =>
    eventually(async () =>
      assertNear((await window.picture()).colourAt(at(point)), colour, 8, "the colour"),
    );
  const PAPER = [300, 450];

  await t.test(
    "levels, gamma, a channel and inverting change the scan and not the shapes",
    async () => {
      await window.press("b");
      await window.click("Blue", "label");
      await shows(PAPER, Array(3).fill(SCAN.paper[2]));
      await window.click("Invert", "label");
      await shows(PAPER, Array(3).fill(255 - SCAN.paper[2]));
      assert.ok((await window.picture()).find(isOutline, await window.boxOf(STAGE)).length > 200);
      await assertAccessible(window, "the adjustments");
      await window.click("Reset");
      await window.press("Escape", "b", "Tab", "Tab", ...Array(10).fill("Left"));
      await shows(
        PAPER,
        SCAN.paper.map((value) => 255 * (value / 255) ** 2),
      );
      await window.click("Reset");
      await window.press("Escape");
      await window.locateScan({ zoom: upright.zoom });
      await window.press("h");
      await eventually(async () =>
        assert.ok(!(await window.picture()).hasNear(at([200, 100]), 3, isOutline)),
      );
      await window.press("h");
    },
  );

  await t.test("lengths come from the file's resolution, or from a ruler", async () => {
    await window.press("u");
    await window.drag(at([100, 800]), at([600, 800]), at([1100, 800]));
    await window.sees("main", /(99\.\d|100(\.\d)?) mm by the file’s resolution/);
    await window.click("Set the scale");
    await window.type("50");
    await window.press("Enter");
    await window.sees("main", /50 mm by a ruler/);
    await window.press("u");
    await window.click("No note", ROWS);
    await window.sees("[data-editor]", /10 × 5 mm/);
    await window.counts(ROWS, 1);
  });

  await t.test("on a mirrored and turned page, shapes land where they are drawn", async () => {
    await window.press("Shift+M", "Shift+R");
    // Mirrored, the page's x runs to the left; a quarter turn then points it up.
    const view = await window.locateScan({ angle: -90 });
    assert.ok(view.toScreen([0, 100])[0] < view.toScreen([0, 0])[0], "its y runs to the left");
    await window.press("r");
    await window.drag(view.toScreen([800, 600]), view.toScreen([1000, 700]));
    await window.type("verso");
    await window.press("Escape", "Shift+Left", "Shift+Left", "Shift+Up");
    await eventually(async () => {
      const { x, y, w, h } = (await workspace.geometries())[1];
      assertNear([x, y, w, h], [810, 620, 200, 100], 2 / view.zoom);
    });
  });

  await t.test("one key brings out faint ink, on that page alone", async () => {
    await window.press("PageDown");
    await shows([300, 450], FAINT.paper);
    await window.press("Shift+B");
    await shows([300, 450], [255, 255, 255]);
    await shows([900, 450], [0, 0, 0]);
  });

  await t.test("all of it, and the theme, is kept", async () => {
    await window.command("Settings");
    await window.click("Dark", "label");
    await window.click("Apply");
    await window.counts(DIALOG, 0);
    await window.quit();
    window = await Window.open(workspace);
    await shows([900, 450], [0, 0, 0]);
    assert.ok((await window.picture()).colourAt([4, 500])[0] < 64, "the window is dark");
    await window.press("PageUp");
    const view = await window.locateScan({ angle: -90 });
    assertNear((await window.picture()).colourAt(view.toScreen(PAPER)), SCAN.paper, 8);
    await window.click("No note", ROWS);
    await window.sees("[data-editor]", /10 × 5 mm/);
  });

  await t.test("one page's look is given to every page of its source", async () => {
    await window.command("Show every page");
    await window.click("Apply");
    await window.counts(DIALOG, 0);
    await window.press("PageDown");
    // Turned and mirrored like the deed, and without its own levels: the ink is now at the top.
    await shows([600, 200], FAINT.ink);
    await shows([600, 700], FAINT.paper);
  });
});
