import assert from "node:assert/strict";
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { chromium } from "playwright-core";
import { answerFileDialog } from "../support/desktop.mjs";
import { alike, Picture, scan, SCAN } from "../support/pictures.mjs";
import { serveFolder } from "../support/servers.mjs";
import { eventually } from "../support/waiting.mjs";
import { openScan } from "../support/window.mjs";
import { assertNear, root, Workspace } from "../support/workspace.mjs";

const svg = (element) => `<svg xmlns="http://www.w3.org/2000/svg">${element}</svg>`;

/** Each shape, with points that lie on its outline. */
const SHAPES = [
  {
    selector: ["--xywh", "100,100,300,150"],
    outline: [
      [250, 100],
      [400, 175],
      [250, 250],
      [100, 175],
    ],
  },
  {
    selector: ["--svg", svg('<polygon points="800,100 1100,100 950,300"/>')],
    outline: [
      [950, 100],
      [1025, 200],
      [875, 200],
    ],
  },
  {
    selector: ["--svg", svg('<ellipse cx="900" cy="700" rx="150" ry="80"/>')],
    outline: [
      [750, 700],
      [1050, 700],
      [900, 620],
      [900, 780],
    ],
  },
];

function manifestIn(folder) {
  const isManifest = (name) =>
    name.endsWith(".json") &&
    JSON.parse(readFileSync(join(folder, name), "utf8")).type === "Manifest";
  return readdirSync(folder, { recursive: true }).find(isManifest);
}

/** A page in Chromium, which reaches no other server. */
async function pageAt(workspace, url) {
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
  });
  workspace.atEnd(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1300, height: 900 } });
  await page.route(
    (address) => address.origin !== new URL(url).origin,
    (route) => route.abort(),
  );
  await page.goto(url);
  return page;
}

test("a published site opens in Mirador with its shapes in place", async (t) => {
  const { workspace, window } = await openScan(t, async (workspace, path) => {
    for (const [index, { selector }] of SHAPES.entries()) {
      await workspace.postil("annotate", path, ...selector, "--text", `Shape ${index + 1}`);
    }
  });
  const { url } = await serveFolder(workspace);
  const site = workspace.path("site");
  mkdirSync(site);
  await window.command("Publish");
  await window.type(`${url}/site`);
  await window.press("Enter");
  await answerFileDialog("Choose the folder to publish into", site);
  await window.sees("main", /Published 1 page/);
  await window.quit();

  symlinkSync(
    join(root, "tests/node_modules/mirador/dist/mirador.min.js"),
    workspace.path("mirador.js"),
  );
  workspace.write(
    "viewer.html",
    '<!doctype html><meta charset="utf-8"><div id="viewer"></div><script src="mirador.js"></script>',
  );
  const page = await pageAt(workspace, `${url}/viewer.html`);
  await page.evaluate(
    (manifestId) =>
      void globalThis.Mirador.viewer({
        id: "viewer",
        windows: [{ manifestId }],
        window: {
          sideBarOpen: true,
          defaultSideBarPanel: "annotations",
          highlightAllAnnotations: true,
        },
      }),
    `${url}/site/${manifestIn(site)}`,
  );
  for (const number of [1, 2, 3]) await page.getByText(`Shape ${number}`).waitFor();

  const isStroke = (colour) => !alike(colour, SCAN.paper, 40);
  await eventually(async () => {
    const picture = new Picture(
      await page.screenshot({ path: join(root, "tests/artifacts/mirador.png") }),
    );
    const { x, y, width, height } = await page.locator(".openseadragon-canvas").boundingBox();
    const view = picture.locateScan({ left: x, top: y, right: x + width, bottom: y + height });
    for (const point of SHAPES.flatMap(({ outline }) => outline)) {
      assert.ok(picture.hasNear(view.toScreen(point), 3, isStroke), `no outline passes ${point}`);
    }
    assert.ok(!picture.hasNear(view.toScreen([820, 280]), 6, isStroke), "the polygon is not a box");
  });
});

test("the tiles of `tile` load in OpenSeadragon, from a page in another folder", async (t) => {
  const workspace = new Workspace(t);
  const { url } = await serveFolder(workspace);
  await workspace.postil(
    "tile",
    workspace.write("deed.png", scan()),
    "-o",
    workspace.path("tiles/deed"),
    "--base-url",
    `${url}/tiles/deed`,
  );
  symlinkSync(
    join(root, "tests/node_modules/openseadragon/build/openseadragon/openseadragon.min.js"),
    workspace.path("viewer.js"),
  );
  workspace.write(
    "pages/viewer.html",
    '<!doctype html><body style="margin:0"><div id="viewer" style="height:900px"></div><script src="../viewer.js"></script>',
  );
  const page = await pageAt(workspace, `${url}/pages/viewer.html`);
  const missing = [];
  page.on("response", (response) => response.ok() || missing.push(response.url()));
  await page.evaluate(
    () =>
      void globalThis.OpenSeadragon({
        id: "viewer",
        tileSources: "../tiles/deed/info.json",
        showNavigationControl: false,
        drawer: "canvas",
      }),
  );
  await eventually(async () => {
    const view = new Picture(await page.screenshot()).locateScan({
      left: 0,
      top: 0,
      right: 1300,
      bottom: 900,
    });
    assertNear(view.toScreen([0, 0]), [50, 0], 2, "the scan's corner");
  });
  assert.deepEqual(
    missing.filter((address) => address.includes("/tiles/")),
    [],
  );
});
