import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { answerFileDialog } from "../support/desktop.mjs";
import { alike, isOutline, plain, SCAN } from "../support/pictures.mjs";
import { serveFolder } from "../support/servers.mjs";
import { eventually } from "../support/waiting.mjs";
import { DIALOG, openScan, ROWS, STAGE, Window } from "../support/window.mjs";
import {
  assertConforms,
  assertNear,
  corpus,
  withCorpus,
  Workspace,
} from "../support/workspace.mjs";

const [SEA, LAND] = [
  [211, 225, 232],
  [246, 243, 234],
];
const RADIANS = Math.PI / 180;
const stretch = (latitude) => Math.log(Math.tan(Math.PI / 4 + (latitude * RADIANS) / 2)) / RADIANS;
const wktOf = ({ target }) => JSON.stringify(target).match(/(?:POINT|POLYGON)[^"]*/)[0];
const numbersIn = (text) => text.match(/-?[\d.]+/g).map(Number);

/** The whole world, with two pins from the command line whose dots give the map's place on screen. */
async function openWorld(t, { offline = true } = {}) {
  const workspace = new Workspace(t);
  for (const place of ["-120 -40", "120 -40"])
    await workspace.postil("annotate", "world", "--wkt", `POINT(${place})`);
  const window = await Window.open(workspace, ...(offline ? ["--offline"] : []));
  const [west, east] = await eventually(async () => {
    await window.counts(`${STAGE}[aria-busy=false]`, 1);
    const stage = await window.boxOf(STAGE);
    const pixels = (await window.picture()).find(
      (colour) => alike(colour, [255, 197, 61], 10),
      stage,
    );
    return [-1, 1].map((side) => {
      const dot = pixels.filter(([x]) => Math.sign(x - stage.x - stage.width / 2) === side);
      assert.ok(dot.length > 20, "both pins are drawn");
      return [0, 1].map((axis) => dot.reduce((sum, pixel) => sum + pixel[axis], 0) / dot.length);
    });
  });
  const scale = (east[0] - west[0]) / 240;
  const toScreen = ([longitude, latitude]) => [
    west[0] + (longitude + 120) * scale,
    west[1] - (stretch(latitude) - stretch(-40)) * scale,
  ];
  return { workspace, window, toScreen };
}

test("offline, a point and a polygon with a hole are drawn on the world and exported to the pixel", async (t) => {
  const opened = await openWorld(t);
  const { workspace, toScreen } = opened;
  let { window } = opened;
  await eventually(async () => {
    const picture = await window.picture();
    assertNear(
      [
        [-30, 25],
        [134, -19],
      ].map((place) => picture.colourAt(toScreen(place))),
      [SEA, LAND],
      6,
      "the Atlantic and Australia",
    );
  });
  const [pin, outline, hole] = [
    [[28, -26]],
    [
      [-10, 35],
      [50, 35],
      [20, -10],
    ],
    [
      [10, 28],
      [30, 28],
      [20, 10],
    ],
  ].map((places) => places.map((place) => toScreen(place).map(Math.round)));
  const trace = async (points) => {
    for (const point of [...points, points[0]]) await window.clickAt(point);
  };
  await window.press("m");
  await window.clickAt(pin[0]);
  await window.type("a mine");
  await window.press("Escape", "p");
  await trace(outline);
  await window.type("a desert");
  await window.sees("summary", /km²/);
  await window.click("More tools");
  await window.choose("Cut a hole");
  await trace(hole);
  await window.quit();

  window = await Window.open(workspace, "--offline");
  await window.sees(ROWS, /a mine Point\na desert/);
  const { path, items } = await window.exportW3c(workspace);
  const onScreen = (item) =>
    wktOf(item)
      .match(/-?[\d.]+ -?[\d.]+/g)
      .map((place) => toScreen(numbersIn(place)));
  assertNear(onScreen(items[2]), pin, 1);
  assertNear(onScreen(items[3]), [...outline, outline[0], ...hole, hole[0]], 1);
  await assertConforms(t, path);
});

test("places are typed and found by area, and layers come from a file and a tile server", async (t) => {
  const { workspace, window, toScreen } = await openWorld(t, { offline: false });
  await window.click("Add a place");
  await window.type("128.0, 26.2");
  await window.press("Enter");
  await window.sees(`${DIALOG} [role=alert]`, /swap/i);
  await window.press("Ctrl+a");
  await window.type(`26°12'15"S 28°02'50"E`);
  await window.press("Enter");
  await window.counts(DIALOG, 0);
  await window.type("typed");
  await window.sees(ROWS, /typed/);
  assertNear(numbersIn(wktOf((await workspace.annotations())[2])), [28.04722, -26.20417], 0.00001);

  await window.click("Find annotations in an area");
  await window.drag(toScreen([0, 0]), toScreen([60, -50]));
  await window.sees(`${DIALOG} [role=option]`, /^typed$/);
  await window.press("Escape");
  await window.counts(ROWS, 3);

  const square = [
    [
      [-45, 15],
      [-25, 15],
      [-25, 35],
      [-45, 35],
      [-45, 15],
    ],
  ];
  const layer = workspace.write("zone.geojson", {
    type: "Feature",
    properties: {},
    geometry: { type: "Polygon", coordinates: square },
  });
  const tinted = (expected) =>
    eventually(async () =>
      assert.equal(
        !alike((await window.picture()).colourAt(toScreen([-35, 25])), SEA, 5),
        expected,
      ),
    );
  await window.click("Layers");
  await window.click("Add a layer from a file");
  await answerFileDialog("Add a layer", layer);
  await tinted(true);
  await window.click("zone", "label");
  await tinted(false);

  const asked = [];
  const tile = plain([200, 60, 160], 256, 256);
  const { url, stop } = await serveFolder(workspace, (request, response) => {
    asked.push(request.url);
    return response.writeHead(200, { "content-type": "image/png" }).end(tile);
  });
  await window.click("Add a tile server");
  await window.type(`${url}/{z}/{x}/{y}.png`);
  await window.press("Tab");
  await window.type("The test survey");
  await window.press("Enter");
  await window.sees("main", /Natural Earth · The test survey/);
  await eventually(async () =>
    assertNear(
      (await window.picture()).colourAt(toScreen([-35, 25])),
      [200, 60, 160],
      6,
      "the tile",
    ),
  );
  assert.ok(asked.length <= 25, `only the tiles in view are fetched, not ${asked.length}`);
  for (const path of asked) assert.match(path, /^\/\d\/\d\/\d\.png$/);

  await stop();
  await window.command("Zoom in");
  await window.command("Zoom in");
  await window.sees("main", /Parts of 127\.0\.0\.1.* could not be loaded, so the map has gaps/);
});

test("a scan is georeferenced, and lies on the world with its region", async (t) => {
  const { window } = await openScan(t, (workspace, path) =>
    workspace.postil("annotate", path, "--xywh", "100,100,300,200", "--text", "a farm"),
  );
  await window.command("Georeference");
  const view = await eventually(async () =>
    (await window.picture()).locateScan(await window.boxOf("[aria-label=Scan]")),
  );
  const pair = async ([x, y], east = 20 + x / 1200) => {
    await window.clickAt(view.toScreen([x, y]));
    await window.click("Or type the place", "label");
    await window.type(`${1 - y / 1200}, ${east}`);
    await window.press("Enter");
    await window.sees(`${DIALOG} input:focus`, /^$/);
  };
  await pair([120, 120]);
  await pair([1080, 120]);
  await window.sees(`${DIALOG} [role=status]`, /needs|at least/);
  await pair([1080, 780]);
  await pair([120, 780], 20.3);
  await window.sees(`${DIALOG} tbody tr:last-child`, /\d km/);
  // A point is dragged on either side, and that adds none.
  await window.drag(
    ...[
      [120, 780],
      [200, 740],
      [360, 700],
    ].map(view.toScreen),
  );
  const last = async (column) =>
    numbersIn((await window.texts(`${DIALOG} tr:nth-child(4) td`))[column]);
  await eventually(async () => assertNear(await last(1), [360, 700], 2 / view.zoom));
  await window.click("Remove: 4");
  await window.clickAt(view.toScreen([120, 780]));
  const map = await window.boxOf("[aria-label=Map]");
  await window.clickAt([map.x + 100, map.y + 100]);
  await window.counts(`${DIALOG} tbody tr`, 4);
  const [, west] = await last(2);
  await window.drag(
    [map.x + 100, map.y + 100],
    [map.x + 110, map.y + 100],
    [map.x + 130, map.y + 100],
  );
  await eventually(async () => assert.ok((await last(2))[1] < west - 10, "it lies less far west"));
  await window.counts(`${DIALOG} tbody tr`, 4);
  await window.click("Remove: 4");
  await window.sees(`${DIALOG} tbody tr:last-child`, /^3 .* E –$/);
  await window.click("Save", "button.primary");

  await window.counts(DIALOG, 0);
  await window.click("Show this scan on the world map");
  await window.sees("h1", /World/);
  const onWorld = await window.locateScan();
  await eventually(async () => {
    const picture = await window.picture();
    assertNear(picture.colourAt(onWorld.toScreen([900, 700])), SCAN.paper, 6, "the sheet");
    assert.ok(picture.hasNear(onWorld.toScreen([250, 100]), 4, isOutline));
  });
  await window.hover(onWorld.toScreen([600, 600]));
  await window.sees("footer", /0\.(49|50)\d+° N 20\.(49|50)\d+° E/);
  await window.clickAt(onWorld.toScreen([250, 200]));
  await window.click("Open its page");
  await window.sees(`${ROWS}[aria-selected=true]`, /a farm/);
});

test(
  "every file of map tiles in the corpus displays, and so does a GeoTIFF",
  withCorpus,
  async (t) => {
    const workspace = new Workspace(t);
    const files = readdirSync(corpus("images/tiles")).map((name) => corpus(`images/tiles/${name}`));
    await workspace.postil("add", ...files, corpus("images/geotiff/rgb1.tif"));
    const window = await Window.open(workspace, "--offline");
    await window.command("World map");
    await window.click("Layers");
    await window.counts("main li", files.length + 1);
    const entry = (index) => `main li:nth-child(${index + 1})`;
    const toggle = (index) => window.click("", `${entry(index)} [type=checkbox]`);
    const indexes = [...files.keys(), files.length];
    for (const index of indexes) await toggle(index);

    const stage = await window.boxOf(STAGE);
    const area = {
      left: stage.left + 60,
      right: stage.right - 280,
      top: stage.top,
      bottom: stage.bottom - 110,
    };
    // The base map is all greys and pale tints; each of these has black, violet or a stronger colour.
    const strong = (colour) =>
      Math.max(...colour) - Math.min(...colour) > 45 ||
      Math.max(...colour) < 30 ||
      colour[2] - colour[1] > 13;
    const coloured = (expected) =>
      eventually(async () =>
        assert.equal((await window.picture()).find(strong, area).length > 20, expected),
      );
    for (const index of indexes) {
      await window.click("Zoom to", `${entry(index)} button`);
      await coloured(false);
      await toggle(index);
      await coloured(true);
      await toggle(index);
    }
  },
);
