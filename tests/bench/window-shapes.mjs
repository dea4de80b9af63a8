// A 12-megapixel page with 10,000 polygons against Annotorious on OpenSeadragon in the same web
// engine, and with 100,000 against the same page with none.
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { FRAMES, gesture, inPage, percentile, turnPage } from "../support/frames.mjs";
import { scan } from "../support/pictures.mjs";
import { serveFolder } from "../support/servers.mjs";
import { Driver } from "../support/webdriver.mjs";
import { ROWS, STAGE, Window } from "../support/window.mjs";
import { root, run, Workspace } from "../support/workspace.mjs";
import { reportRatio } from "./measure.mjs";

const [WIDTH, HEIGHT] = [4000, 3000];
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

async function measurePostil(workspace, counts) {
  const original = workspace.write("scan.png", scan());
  for (const [index, count] of [0, ...counts].entries()) {
    const file = workspace.write(`pages/${index}.jpg`, "");
    await run("vips", ["resize", original, `${file}[Q=${80 + index}]`, WIDTH / 1200]);
    await workspace.postil("add", file);
    const shapes = annotations(index, [TRIANGLE, ...hexagons(count)]);
    await workspace.postil("import", workspace.write("shapes.json", shapes), "--onto", file);
  }
  const window = await Window.open(workspace);
  await window.locateScan();
  const measured = [];
  for (const count of counts) {
    const result = { count, ...(await inPage(window.driver, turnPage)) };
    const { x, y, width, height } = await window.boxOf(STAGE);
    const middle = [x + width / 2, y + height / 2];
    for (const kind of ["pan", "zoom"])
      result[kind] = await inPage(window.driver, gesture, kind, middle, FRAMES);
    await window.click("Fit the page");
    await window.click("", `${ROWS}:first-child`);
    result.vertex = await inPage(window.driver, gesture, "drag", middle, FRAMES);
    // The drag took hold of the vertex, and did not merely pan.
    await window.counts("[aria-label='Undo edit']", 1);
    await window.press("Ctrl+z");
    await window.counts("[aria-label='Undo edit']", 0);
    measured.push(result);
  }
  const stage = await window.boxOf(STAGE);
  await window.quit();
  return { measured, stage };
}

async function measureAnnotorious(workspace, count, { width, height }) {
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
  const { url } = await serveFolder(workspace);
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
  // Its frames take seconds, so there are fewer of them.
  return {
    paint,
    pan: await inPage(driver, gesture, "pan", middle, 10),
    zoom: await inPage(driver, gesture, "zoom", middle, 10),
  };
}

test("pages with many shapes", async (t) => {
  const workspace = new Workspace(t);
  const { measured, stage } = await measurePostil(workspace, [0, 10_000, 100_000]);
  const [empty, some, many] = measured;
  for (const kind of ["pan", "zoom", "vertex"]) {
    reportRatio(
      `100,000 polygons against none, ${kind}, 95th percentile`,
      percentile(many[kind], 0.95),
      percentile(empty[kind], 0.95),
      2,
    );
  }
  reportRatio("100,000 polygons against none, first paint", many.paint, empty.paint, 3);
  reportRatio("100,000 polygons against none, ready to edit", many.ready, empty.ready);

  const peer = await measureAnnotorious(workspace, some.count, stage);
  for (const kind of ["pan", "zoom"]) {
    reportRatio(
      `10,000 polygons against Annotorious, ${kind}, median`,
      percentile(some[kind], 0.5),
      percentile(peer[kind], 0.5),
      0.05,
    );
  }
  reportRatio("10,000 polygons against Annotorious, first paint", some.paint, peer.paint, 0.1);
  reportRatio("10,000 polygons against Annotorious, ready to edit", some.ready, peer.paint);
});
