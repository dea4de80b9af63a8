import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { xdotool } from "../support/desktop.mjs";
import { w3cAnnotation } from "../support/documents.mjs";
import { alike, Picture, SCAN } from "../support/pictures.mjs";
import { eventually } from "../support/waiting.mjs";
import { openScan, PAGES, ROWS, STAGE, Window } from "../support/window.mjs";
import { assertNear, corpus, run, withCorpus, Workspace } from "../support/workspace.mjs";

const GRID = 8;

/** Where on screen a fitted page lies: centred, inside a margin that is left for the controls. */
async function pageOnScreen(window, { width, height }) {
  await window.counts(`${STAGE}[aria-busy=false]`, 1);
  const stage = await window.boxOf(STAGE);
  const zoom = Math.min((stage.width - 120) / width, (stage.height - 112) / height);
  const [w, h] = [width * zoom, height * zoom];
  return { x: stage.x + (stage.width - w) / 2, y: stage.y + (stage.height - h) / 2, w, h, zoom };
}

/** The mean brightness of each cell of a grid laid over part of a picture. */
function coarse(picture, { x, y, w, h }) {
  return Array.from({ length: GRID * GRID }, (_, cell) => {
    const [left, top] = [x + ((cell % GRID) * w) / GRID, y + (Math.floor(cell / GRID) * h) / GRID];
    const area = { left, top, right: left + w / GRID - 1, bottom: top + h / GRID - 1 };
    const pixels = picture.find(() => true, area);
    const sum = pixels.flatMap((at) => picture.colourAt(at)).reduce((a, b) => a + b);
    return sum / (3 * pixels.length);
  });
}

/** Waits until the stage shows what libvips makes of the file. */
async function assertShows(window, workspace, file, canvas) {
  const path = workspace.path("expected.png");
  await run("vipsthumbnail", [file, "--size", "600", "--output", path]);
  const expected = new Picture(readFileSync(path));
  const wanted = coarse(expected, { x: 0, y: 0, w: expected.width, h: expected.height });
  return eventually(async () => {
    const page = await pageOnScreen(window, canvas);
    assertNear(coarse(await window.picture(), page), wanted, 12, `the picture of ${canvas.label}`);
    return page;
  });
}

test("the view zooms, pans, fits and turns", async (t) => {
  const { window, view: fitted } = await openScan(t);
  await window.press("1");
  const actual = await window.locateScan({ zoom: 1 });
  await window.hover(actual.toScreen([640, 420]));
  await window.sees("footer", /x 6(39|40), y 4(19|20)/);

  // Space pans even while a tool is armed.
  await window.press("r");
  await window.holding("Space", () => window.drag([600, 400], [610, 410], [660, 440]));
  const panned = await window.locateScan({ zoom: 1 });
  const [x, y] = actual.toScreen([600, 450]);
  assertNear(panned.toScreen([600, 450]), [x + 55, y + 35], 6);
  await window.counts(ROWS, 0);

  await xdotool("mousemove", 640, 460, "click", 5);
  await eventually(async () => assert.ok((await window.locateScan()).zoom < 0.95));
  await window.press("0");
  await window.locateScan({ zoom: fitted.zoom });
  await window.click("Turn left");
  await window.locateScan({ angle: -90 });
  await window.click("Turn right");

  // A fitted page takes up the room that a folded panel leaves.
  await window.click("Library panel");
  await eventually(async () => assert.ok((await window.locateScan()).zoom > fitted.zoom * 1.2));

  // Turned freely, the top of the blue mark sinks a little in each column, and not in whole steps.
  await window.press("1", "b", ...Array(4).fill("Tab"), ...Array(14).fill("Right"), "Escape");
  const turned = await window.locateScan({ zoom: 1, angle: 7 });
  const [picture, [left, top]] = [await window.picture(), turned.toScreen([492, 538])];
  const paperAbove = (column) => {
    const greens = Array.from(
      { length: 12 },
      (_, row) => picture.colourAt([column, top - 5 + row])[1],
    );
    return greens.reduce((sum, green) => sum + green) / SCAN.paper[1];
  };
  const steps = Array.from(
    { length: 16 },
    (_, at) => paperAbove(left + at + 1) - paperAbove(left + at),
  );
  assert.ok(Math.max(...steps) < 0.5, `the edge is jagged: ${steps}`);
});

test("a page with ten thousand shapes is drawn, listed and edited", async (t) => {
  const { workspace, window, view } = await openScan(t, async (workspace) => {
    const [{ id }] = await workspace.canvases();
    const cell = (n) => `${(n % 100) * 12},${600 + Math.floor(n / 100) * 3},9,2`;
    const many = Array.from({ length: 10_000 }, (_, n) =>
      w3cAnnotation(n, id, cell(n), { value: `entry ${n}` }),
    );
    await workspace.postil("import", workspace.write("many.json", many));
  });
  await window.sees("aside header", /10,000/);
  assert.ok((await window.texts(ROWS)).length < 40, "only the rows in view exist");
  await eventually(async () => {
    const covered = (colour) => !alike(colour, SCAN.paper, 20);
    assert.ok((await window.picture()).hasNear(view.toScreen([600, 750]), 3, covered));
  });
  await window.click("entry 0", ROWS);
  await window.press("End", "Enter", "End");
  await window.type(" checked");
  await window.sees(ROWS, /entry 9999 checked/);
  assert.deepEqual((await workspace.texts()).at(-1), ["entry 9999 checked"]);
});

test("all eight EXIF orientations open upright", withCorpus, async (t) => {
  const workspace = new Workspace(t);
  const window = await Window.open(workspace, "--offline", corpus("images/exif"));
  for (let number = 1; number <= 8; number++) {
    const label = `Landscape_${number}`;
    await window.sees("h1", new RegExp(label));
    // Each is compared with the one file that needs no turning.
    await assertShows(window, workspace, corpus("images/exif/Landscape_1.jpg"), {
      label,
      width: 1800,
      height: 1200,
    });
    await window.press("PageDown");
  }
  await window.counts(`${PAGES} img`, 8);
});

test("the historic scans can be marked up", withCorpus, async (t) => {
  const workspace = new Workspace(t);
  const window = await Window.open(workspace, "--offline", corpus("images/historic"));
  await window.sees("footer", /Page 1 of 2/);
  const files = ["Ptolemy_map_15th_century.jpg", "slaughter-collection-england.tif"];
  for (const [index, canvas] of (await workspace.canvases()).entries()) {
    const { x, y, zoom } = await assertShows(
      window,
      workspace,
      corpus(`images/historic/${files[index]}`),
      canvas,
    );
    await window.click("Rectangle");
    await window.drag([x + 100 * zoom, y + 200 * zoom], [x + 400 * zoom, y + 500 * zoom]);
    await window.type("coastline");
    await window.sees(ROWS, /coastline/);
    await window.counts(`${ROWS} img`, 1);
    const { geometry } = (await workspace.annotations())[index].target.selector;
    assertNear([geometry.x, geometry.y, geometry.w, geometry.h], [100, 200, 300, 300], 1.5 / zoom);
    await window.press("PageDown");
  }
});

test("a PDF opens page by page", withCorpus, async (t) => {
  const workspace = new Workspace(t);
  const file = corpus("images/pdf/multipage.pdf");
  const window = await Window.open(workspace, "--offline", file);
  await window.sees("footer", /Page 1 of 6/);
  const canvases = await workspace.canvases();
  await assertShows(window, workspace, file, canvases[0]);
  await window.press("PageDown", "PageDown");
  await window.sees("footer", /Page 3 of 6/);
  await assertShows(window, workspace, `${file}[page=2]`, canvases[2]);
});
