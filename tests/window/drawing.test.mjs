import assert from "node:assert/strict";

import { test } from "node:test";

import { isOutline, scan } from "../support/pictures.mjs";
import { eventually } from "../support/waiting.mjs";
import { DIALOG, openScan, ROWS, Window } from "../support/window.mjs";
import { assertConforms, assertNear, Workspace } from "../support/workspace.mjs";

const numbers = (text) => text.match(/-?[\d.]+/g).map(Number);
const pathOf = ({ value }) => numbers(value.match(/ d="([^"]*)"/)[1]);

/** The box round an ellipse written as two arcs, from its right end to its left and back. */
function arcsBox(selector) {
  const [right, middle, , radius, , , , left] = pathOf(selector);
  return [left, middle - radius, right, middle + radius];
}

/** For each tool: its key, the points to go through, and those points read back from a selector. */
const TOOLS = {
  rectangle: {
    key: "r",
    points: [
      [530, 372],
      [580, 402],
    ],
    read({ value }) {
      const [x, y, w, h] = numbers(value);
      assert.ok([x, y, w, h].every(Number.isInteger), `${value} is not in whole pixels`);
      return [x, y, x + w, y + h];
    },
  },
  polygon: {
    key: "p",
    points: [
      [600, 375],
      [660, 380],
      [650, 420],
      [610, 410],
    ],
    read: pathOf,
  },
  ellipse: {
    key: "e",
    points: [
      [525, 430],
      [585, 470],
    ],
    read: arcsBox,
  },
  freehand: {
    key: "f",
    points: [
      [600, 440],
      [620, 475],
      [645, 445],
      [670, 480],
    ],
    read: pathOf,
  },
  line: {
    key: "l",
    points: [
      [530, 495],
      [640, 520],
    ],
    read: pathOf,
  },
  point: {
    key: "m",
    points: [[680, 520]],
    read(selector) {
      const [left, top, right, bottom] = arcsBox(selector);
      return [(left + right) / 2, (top + bottom) / 2];
    },
  },
};

async function draw(window, tool, points) {
  await window.press(TOOLS[tool].key);
  if (tool === "polygon") for (const point of [...points, points[0]]) await window.clickAt(point);
  else if (tool === "point") await window.clickAt(points[0]);
  else await window.drag(...points);
}

test("every shape, drawn at two zooms, survives a restart and exports to the pixel", async (t) => {
  const workspace = new Workspace(t);
  let window = await Window.open(workspace, workspace.write("deed.png", scan()));
  await window.locateScan();
  await window.click("Set your name");
  await window.type("Reader");
  await window.press("Enter");
  await window.counts(DIALOG, 0);

  const drawn = new Map();
  for (const [zoom, keys, shift] of [
    [1.41, ["1", "+"], 0],
    [2.83, ["+", "+"], 8],
  ]) {
    await window.press(...keys);
    const view = await window.locateScan({ zoom });
    for (const [tool, { points }] of Object.entries(TOOLS)) {
      const onScreen = points.map(([x, y]) => view.toScreen([x + shift, y + shift]));
      const note = `${tool} at ${zoom}`;
      drawn.set(note, { tool, points: onScreen.map(view.toScan) });
      await draw(window, tool, onScreen);
      // No click into the note: the cursor is there already.
      await window.type(note);
      await window.press("Escape", "t");
      await window.type(tool);
      await window.press("Enter", "Escape");
    }
  }
  const before = await window.locateScan({ zoom: 2.83 });
  await window.quit();

  window = await Window.open(workspace);
  const after = await window.locateScan({ zoom: 2.83 });
  assertNear(
    after.toScreen([600, 450]),
    before.toScreen([600, 450]),
    1,
    "the view after a restart",
  );
  await window.counts(ROWS, drawn.size);
  assert.deepEqual(
    await window.texts(ROWS),
    [...drawn].map(([note, { tool }]) => `${note} ${tool}`),
  );

  const { path: exported, items } = await window.exportW3c(workspace);
  assert.equal(items.length, drawn.size);
  for (const { body, target, creator } of items) {
    const valueOf = (purpose) => body.find((one) => one.purpose === purpose).value;
    const note = valueOf("commenting");
    const { tool, points } = drawn.get(note);
    assert.equal(valueOf("tagging"), tool);
    assert.equal(creator.name, "Reader");
    assertNear(TOOLS[tool].read([target.selector].flat()[0]), points, 1, note);
  }
  await assertConforms(t, exported);
});

test("a sketch can be cancelled, and a polygon corrected and finished by keys", async (t) => {
  const { workspace, window, view } = await openScan(t);
  const clickAll = async (...points) => {
    for (const point of points) await window.clickAt(view.toScreen(point));
  };
  await window.press("p");
  await clickAll([100, 100], [300, 100], [300, 300]);
  await window.press("Escape");
  await clickAll([800, 100], [1100, 100], [1100, 800]);
  await window.press("Backspace");
  await clickAll([1000, 300]);
  await window.press("Enter");

  await window.counts(ROWS, 1);
  const [{ target }] = await workspace.annotations();
  assertNear(
    target.selector.geometry.points,
    [
      [800, 100],
      [1100, 100],
      [1000, 300],
    ],
    2 / view.zoom,
  );
});

test("in a turned view, a shape lands where it was drawn, and stops at the page's edge", async (t) => {
  const { workspace, window } = await openScan(t);
  await window.click("Turn right");
  const view = await window.locateScan({ angle: 90 });
  await window.press("r");
  await window.drag(view.toScreen([100, 700]), view.toScreen([300, 930]));

  await window.counts(ROWS, 1);
  const { x, y, w, h, rot } = (await workspace.annotations())[0].target.selector.geometry;
  assertNear([x, y, w], [100, 700, 200], 2 / view.zoom);
  assert.equal(y + h, 900);
  assert.ok(!rot);
  await eventually(async () =>
    assert.ok((await window.picture()).hasNear(view.toScreen([200, 700]), 3, isOutline)),
  );
});

test("a shape is made, described, moved and sized by keyboard alone", async (t) => {
  const { workspace, window } = await openScan(t);
  await window.press("1", "r", "Enter");
  await window.type("vellum repair");
  await window.press("Escape", "Right", "Shift+Down", "Alt+Left", "Alt+Shift+Down");

  await eventually(async () => {
    const [{ target, bodies }] = await workspace.annotations();
    const { x, y, w, h } = target.selector.geometry;
    assert.deepEqual([x, y, w, h], [551, 410, 99, 110]);
    assert.equal(bodies[0].value, "vellum repair");
  });
  // The whole run of arrow keys is one step.
  await window.press("Ctrl+z");
  await eventually(async () => {
    const { x, y, w, h } = (await workspace.annotations())[0].target.selector.geometry;
    assert.deepEqual([x, y, w, h], [550, 400, 100, 100]);
  });
});
