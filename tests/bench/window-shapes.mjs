// A 12-megapixel page with 10,000 polygons against Annotorious on OpenSeadragon in the same web
// engine, and with 100,000 and 1,000,000 against the same page with none.
import { appendFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { FRAMES, gesture, inPage, percentile, turnPage } from "../support/frames.mjs";
import { scan } from "../support/pictures.mjs";
import { serveFolder } from "../support/servers.mjs";
import { Driver } from "../support/webdriver.mjs";
import { PAGES, ROWS, STAGE, Window } from "../support/window.mjs";
import { root, run, Workspace } from "../support/workspace.mjs";
import { input, reportRatio, RUNS } from "./measure.mjs";

const [WIDTH, HEIGHT] = [4000, 3000];
const BESIDE_PEER = 10_000;
const COUNTS = [0, BESIDE_PEER, 100_000, 1_000_000];
/** The peer's frames take seconds, so both make a shorter gesture, in which the redraw weighs more. */
const FRAMES_BESIDE_PEER = 10;
/** A triangle on every page, whose first vertex is dragged. */
const TRIANGLE = [
  [2000, 1500],
  [2400, 1500],
  [2000, 1900],
];

function hexagons(count) {
  const radius = 0.4 * Math.sqrt((WIDTH * HEIGHT) / count);
  return Array.from({ length: count }, (_, n) => {
    const [x, y] = [
      ((n * 0.7548776) % 1) * (WIDTH - 100) + 50,
      ((n * 0.5698403) % 1) * (HEIGHT - 100) + 50,
    ];
    return [0, 1, 2, 3, 4, 5].map((corner) =>
      [x + radius * Math.cos(corner), y + radius * Math.sin(corner)].map(Math.round),
    );
  });
}

function annotations(name, polygons) {
  return polygons.map((points, n) => {
    const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
    const bounds = {
      minX: Math.min(...xs),
      minY: Math.min(...ys),
      maxX: Math.max(...xs),
      maxY: Math.max(...ys),
    };
    const id = `urn:example:${name}-${n}`;
    return {
      id,
      bodies: [],
      target: { annotation: id, selector: { type: "POLYGON", geometry: { bounds, points } } },
    };
  });
}

function shapesFile(count) {
  return input(`hexagons-${count}.json`, (path) => {
    const all = annotations(count, [TRIANGLE, ...hexagons(count)]);
    writeFileSync(path, "[");
    for (let first = 0; first < all.length; first += 10_000) {
      const some = JSON.stringify(all.slice(first, first + 10_000)).slice(1, -1);
      appendFileSync(path, (first > 0 ? "," : "") + some);
    }
    appendFileSync(path, "]");
  });
}

/** Milliseconds from a click on a shape until its editor is there. */
async function select([clientX, clientY]) {
  const [target, started] = [document.elementFromPoint(clientX, clientY), performance.now()];
  const init = { clientX, clientY, bubbles: true, pointerId: 1, pointerType: "mouse" };
  for (const type of ["pointerdown", "pointerup"])
    target.dispatchEvent(new PointerEvent(type, { ...init, isPrimary: true }));
  while (!document.querySelector("[data-editor]")) await new Promise(requestAnimationFrame);
  return performance.now() - started;
}

async function openPages(workspace) {
  const original = workspace.write("scan.png", scan());
  for (const [index, count] of [null, ...COUNTS].entries()) {
    const file = workspace.write(`pages/${index}.jpg`, "");
    await run("vips", ["resize", original, `${file}[Q=${80 + index}]`, WIDTH / 1200]);
    await workspace.postil("add", file);
    if (count !== null) await workspace.postil("import", await shapesFile(count), "--onto", file);
  }
  const window = await Window.open(workspace);
  await window.locateScan();
  // A gesture sends all its events to the element that it first hit, and layers come and go.
  await window.driver.evaluate(() => {
    document.querySelector(".ol-layers").style.pointerEvents = "none";
  });
  return window;
}

/** A whole gesture, from its first move until the picture is sharp again. */
const whole = ({ times, redraw }) => times.reduce((sum, time) => sum + time, redraw);

async function measurePostil(window, { x, y, width, height }) {
  const middle = [x + width / 2, y + height / 2];
  const measured = [];
  await window.click("0.jpg", PAGES);
  await window.sees("h1", /0\.jpg/);
  await window.locateScan();
  for (const count of COUNTS) {
    const frames = count === BESIDE_PEER ? FRAMES_BESIDE_PEER : FRAMES;
    const result = await inPage(window.driver, turnPage);
    const inTriangle = middle.map((value) => value + 15);
    result.editing = result.ready + (await inPage(window.driver, select, inTriangle));
    await window.press("Escape");
    for (const kind of ["pan", "zoom"])
      result[kind] = await inPage(window.driver, gesture, kind, middle, frames);
    await window.click("Fit the page");
    await window.counts(`${STAGE}[aria-busy=false]`, 1);
    await window.driver.evaluate(() => document.querySelector("aside [role=listbox]").scroll(0, 0));
    await window.counts(`${ROWS}[aria-posinset="1"]`, 1);
    await window.click("", `${ROWS}:first-child`);
    result.vertex = await inPage(window.driver, gesture, "drag", middle, FRAMES);
    // The drag took hold of the vertex, and did not merely pan.
    await window.counts("[aria-label='Undo edit']", 1);
    await window.press("Ctrl+z");
    await window.counts("[aria-label='Undo edit']", 0);
    await window.counts("[data-caught-up=true]", 1);
    measured.push(result);
  }
  return measured;
}

async function servePeer(workspace, count, { width, height }) {
  symlinkSync(join(root, "tests/node_modules"), workspace.path("modules"));
  await run("vips", [
    "dzsave",
    workspace.path("pages/0.jpg"),
    workspace.path("tiles"),
    "--tile-size",
    512,
    "--overlap",
    0,
  ]);
  workspace.write("shapes.json", annotations("peer", hexagons(count)));
  workspace.write(
    "peer.html",
    `<!doctype html><link rel="stylesheet" href="modules/@annotorious/openseadragon/dist/annotorious-openseadragon.css">
     <body style="margin:0"><div id="viewer" style="width:${width}px;height:${height}px"></div>
     <script src="modules/openseadragon/build/openseadragon/openseadragon.min.js"></script>
     <script src="modules/@annotorious/openseadragon/dist/annotorious-openseadragon.js"></script>`,
  );
  return (await serveFolder(workspace)).url;
}

async function measureAnnotorious(workspace, url, { width, height }) {
  const browser = (
    await run("find", ["/usr/lib", "-path", "*webkit2gtk-4.1/MiniBrowser"])
  ).stdout.trim();
  const driver = await Driver.start(browser, ["--automation"], workspace.env);
  workspace.atEnd(() => driver.stop());
  await driver.send("POST", "/url", { url: `${url}/peer.html` });
  const paint = await inPage(driver, async () => {
    const started = performance.now();
    const viewer = globalThis.OpenSeadragon({
      id: "viewer",
      tileSources: "tiles.dzi",
      showNavigationControl: false,
    });
    const opened = new Promise((done) => viewer.addOnceHandler("open", done));
    const annotator = globalThis.AnnotoriousOSD.createOSDAnnotator(viewer);
    const shapes = await (await fetch("shapes.json")).json();
    await opened;
    annotator.setAnnotations(shapes);
    for (let calm = 0; calm < 3; calm = viewer.world.getItemAt(0).getFullyLoaded() ? calm + 1 : 0) {
      await new Promise(requestAnimationFrame);
    }
    return performance.now() - started;
  });
  const middle = [width / 2, height / 2];
  const pan = await inPage(driver, gesture, "pan", middle, FRAMES_BESIDE_PEER);
  const zoom = await inPage(driver, gesture, "zoom", middle, FRAMES_BESIDE_PEER);
  driver.stop();
  return { paint, pan, zoom };
}

test("pages with many shapes", async (t) => {
  const workspace = new Workspace(t);
  const window = await openPages(workspace);
  const stage = await window.boxOf(STAGE);
  const url = await servePeer(workspace, BESIDE_PEER, stage);
  const rounds = [];
  while (rounds.length < RUNS) {
    const [none, some, many, most] = await measurePostil(window, stage);
    rounds.push({ none, some, many, most, peer: await measureAnnotorious(workspace, url, stage) });
  }
  function report(what, pair, read, target) {
    const sides = pair.map((side) => rounds.map((round) => read(round[side])));
    reportRatio(what, ...sides, target);
  }

  for (const [side, name, targets] of [
    ["many", "100,000", { paint: 3, editing: 3 }],
    ["most", "1,000,000", { paint: 5 }],
  ]) {
    const [what, pair] = [`${name} polygons against none`, [side, "none"]];
    report(`${what}, first paint`, pair, ({ paint }) => paint, targets.paint);
    report(`${what}, until one is selected`, pair, ({ editing }) => editing, targets.editing);
    for (const kind of ["pan", "zoom"])
      report(`${what}, ${kind} with the sharp redraw`, pair, (page) => whole(page[kind]), 2);
    const slowFrame = ({ vertex }) => percentile(vertex.times, 0.95);
    report(`${what}, dragging a vertex, 95th percentile`, pair, slowFrame, 2);
  }
  const [what, pair] = ["10,000 polygons against Annotorious", ["some", "peer"]];
  for (const kind of ["pan", "zoom"])
    report(`${what}, ${kind} with the sharp redraw`, pair, (page) => whole(page[kind]));
  report(`${what}, first paint`, pair, ({ paint }) => paint, 0.1);
  report(`${what}, until all are listed`, pair, ({ ready, paint }) => ready ?? paint);
});
