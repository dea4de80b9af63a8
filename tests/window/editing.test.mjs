import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually } from "../support/waiting.mjs";
import { DIALOG, openScan, ROWS } from "../support/window.mjs";
import { assertNear } from "../support/workspace.mjs";

const SELECTED = `${ROWS}[aria-selected=true]`;
const svg = (element) => `<svg xmlns="http://www.w3.org/2000/svg">${element}</svg>`;

/** Opens a scan with one annotation, selected by a click at `inside`. */
async function openShape(t, selector, inside) {
  const opened = await openScan(t, (workspace, path) =>
    workspace.postil("annotate", path, ...selector, "--text", "seal"),
  );
  const { workspace, window, view } = opened;
  await window.counts(ROWS, 1);
  await window.clickAt(view.toScreen(inside));
  await window.sees(SELECTED, /seal/);
  return {
    ...opened,
    drag: (from, to) => window.drag(view.toScreen(from), view.toScreen(to)),
    /** Waits for the stored geometry to come within two screen pixels of `expected`. */
    stored: (read, expected) =>
      eventually(async () => {
        const { geometry } = (await workspace.annotations()).at(-1).target.selector;
        assertNear(read(geometry), expected, 2 / view.zoom);
      }),
  };
}

test("a rectangle is moved, resized and turned, and each step undone and redone", async (t) => {
  const { window, view, drag, stored } = await openShape(
    t,
    ["--xywh", "100,100,200,100"],
    [200, 150],
  );
  const box = ({ x, y, w, h, rot = 0 }) => [x, y, w, h, (rot * 180) / Math.PI];
  const steps = [
    [100, 100, 200, 100, 0],
    [160, 600, 200, 100, 0],
    [160, 600, 260, 160, 0],
    [160, 600, 260, 160, 90],
  ];

  await drag([200, 150], [260, 650]);
  await stored(box, steps[1]);
  await drag([360, 700], [420, 760]);
  await stored(box, steps[2]);
  await drag([290, 600 - 26 / view.zoom], [480, 680]);
  await stored(box, steps[3]);

  for (const [keys, step] of [
    ["Ctrl+z", 2],
    ["Ctrl+z", 1],
    ["Ctrl+z", 0],
    ["Ctrl+Shift+z", 1],
  ]) {
    await window.press(keys);
    await stored(box, steps[step]);
  }
});

test("a polygon's vertices are moved, added and removed, and the whole stretched", async (t) => {
  const triangle = svg('<polygon points="100,100 400,100 100,300"/>');
  const { window, view, drag, stored } = await openShape(t, ["--svg", triangle], [160, 160]);
  const points = (geometry) => geometry.points;

  await drag([400, 100], [400, 200]);
  await stored(points, [
    [100, 100],
    [400, 200],
    [100, 300],
  ]);
  await drag([250, 150], [300, 60]);
  await stored(points, [
    [100, 100],
    [300, 60],
    [400, 200],
    [100, 300],
  ]);
  await window.clickAt(view.toScreen([100, 100]), 2);
  await stored(points, [
    [300, 60],
    [400, 200],
    [100, 300],
  ]);
  const margin = 14 / view.zoom;
  await drag([400 + margin, 300 + margin], [400 + margin, 780 + margin]);
  await eventually(() => stored((geometry) => points(geometry)[2], [100, 780]));
});

test("an annotation is duplicated, deleted, and restored from the trash", async (t) => {
  const { workspace, window, view, stored } = await openShape(
    t,
    ["--xywh", "100,100,200,100"],
    [200, 150],
  );
  await window.press("Ctrl+d");
  await window.counts(ROWS, 2);
  await stored(({ x, y }) => [x, y], [100 + 16 / view.zoom, 100 + 16 / view.zoom]);
  assert.deepEqual(await workspace.texts(), [["seal"], ["seal"]]);

  await window.press("Delete");
  await window.counts(ROWS, 1);
  await window.press("Ctrl+z");
  await window.counts(SELECTED, 1);
  await window.press("Delete");
  await window.counts(ROWS, 1);
  assert.equal((await workspace.annotations()).length, 1);

  await window.command("Show the trash");
  await window.sees(`${DIALOG} [role=option]`, /seal deed/);
  await window.click("Restore");
  await window.sees(DIALOG, /The trash is empty/);
  await window.click("Close");
  await window.counts(ROWS, 2);
});

test("hovering marks a row, clicking again reaches beneath, and the filter narrows", async (t) => {
  const { window, view } = await openScan(t, async (workspace, path) => {
    await workspace.postil(
      "annotate",
      path,
      "--xywh",
      "150,150,100,60",
      "--text",
      "Initiale ornée",
    );
    await workspace.postil("annotate", path, "--xywh", "100,100,300,200", "--text", "paragraph");
  });
  await window.counts(ROWS, 2);
  await window.hover(view.toScreen([350, 250]));
  await window.sees(`${ROWS}[data-marked=true]`, /paragraph/);
  for (const expected of [/Initiale/, /paragraph/, /Initiale/]) {
    await window.clickAt(view.toScreen([200, 180]));
    await window.sees(SELECTED, expected);
  }
  await window.clickAt(view.toScreen([900, 700]));
  await window.counts(SELECTED, 0);

  await window.press("Ctrl+Shift+f");
  await window.type("ornee");
  await window.counts(ROWS, 1);
  await window.sees(ROWS, /Initiale ornée/);
});

test("pasted SVG becomes a shape, and SVG with no shape in it is explained", async (t) => {
  const { workspace, window } = await openScan(t);
  await window.click("More tools");
  await window.choose("Paste an SVG shape");
  await window.type("<svg>");
  await window.click("Add the shape");
  await window.sees(`${DIALOG} [role=alert]`, /SVG/);

  await window.click("", "textarea");
  await window.press("Ctrl+a");
  await window.type('<circle cx="200" cy="300" r="50"/>');
  await window.click("Add the shape");
  await window.counts(DIALOG, 0);
  await window.type("wafer");
  await window.sees(ROWS, /wafer Ellipse/);
  const { cx, cy, rx, ry } = (await workspace.annotations())[0].target.selector.geometry;
  assert.deepEqual([cx, cy, rx, ry], [200, 300, 50, 50]);
});
