// A sheet is placed by its towns and its grid, and goes to a GIS.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { answerFileDialog } from "../support/desktop.mjs";
import { alike, SCAN } from "../support/pictures.mjs";
import { eventually } from "../support/waiting.mjs";
import { DIALOG, openScan, Window } from "../support/window.mjs";
import { assertNear, run } from "../support/workspace.mjs";

const PAIRS = `${DIALOG} tbody tr`;
const STATUS = `${DIALOG} [role=status]`;
/** The sheet is on the British grid, at 100 m to a pixel. Oxford is then at this pixel. */
const gridOf = ([x, y]) => [431_400 + 100 * x, 226_200 - 100 * y];
const OXFORD = [200, 200];

async function openGeoreferencer(window) {
  await window.command("Georeference");
  return eventually(async () =>
    (await window.picture()).locateScan(await window.boxOf("[aria-label=Scan]")),
  );
}

test("a town is found, a sheet is georeferenced over two sittings, and it is exported", async (t) => {
  const opened = await openScan(t, (workspace) =>
    workspace.postil("annotate", "world", "--wkt", "POINT(-0.6 51.9)", "--text", "a mill"),
  );
  const { workspace } = opened;
  let { window } = opened;
  let view = await openGeoreferencer(window);
  async function pair(pixel, grid = gridOf(pixel)) {
    const count = (await window.texts(PAIRS)).length;
    await window.clickAt(view.toScreen(pixel));
    await window.click("Or type the place", "label");
    await window.type(grid.join(", "));
    await window.press("Enter");
    await window.counts(PAIRS, count + 1);
  }

  await window.clickAt(view.toScreen(OXFORD));
  await window.click("Find a place", "input");
  await window.type("oxford");
  await window.sees(`${DIALOG} [aria-selected=true]`, /^Oxford England, United Kingdom/);
  await window.keepScreenshot("a town in the georeferencer");
  await window.press("Enter");
  await window.click("Use as point 1");
  await window.sees(PAIRS, /^1 .* 51\.75\d+° N 1\.25\d+° W/);

  await window.clickAt(view.toScreen([900, 500]));
  await window.sees(STATUS, /Escape cancels this pair/);
  await window.press("Escape");
  await window.sees(STATUS, /^Click a spot on the scan/);
  await window.counts(PAIRS, 1);

  await window.click("Coordinate system");
  await window.type("27700");
  await window.sees(`${DIALOG} [aria-selected=true]`, /British National Grid/);
  await window.press("Enter");
  await window.counts(DIALOG, 1);
  await window.sees(PAIRS, /451\d{3}\.\d, 206\d{3}\.\d/);
  await pair([1000, 200]);
  await pair([600, 600], gridOf([1000, 200]));
  await window.sees(`${STATUS}.problem`, /same|line/);
  await window.keepScreenshot("unusable points");
  await window.click("Undo");
  await window.counts(PAIRS, 2);
  await pair([1000, 700]);
  await pair([200, 700], gridOf([300, 700]));
  await window.sees(`${PAIRS}:last-child`, /\d km$/);
  await window.click("Use point 4", "input");
  await window.sees(PAIRS, / –\n4 .* Off$/);
  await window.quit();

  window = await Window.open(workspace, "--offline");
  view = await openGeoreferencer(window);
  await window.sees(STATUS, /your draft from last time/);
  await window.sees(PAIRS, / –\n4 .* Off$/);
  await window.click("Mask the margin");
  for (const corner of [
    [100, 100],
    [1100, 100],
    [1100, 800],
    [100, 800],
  ])
    await window.clickAt(view.toScreen(corner));
  await window.press("Escape");
  await window.click("Save and show on the map");
  const map = await window.boxOf("[aria-label=Map]");
  await window.click("Opacity", "label");
  await window.press("End");
  await eventually(async () => {
    const picture = await window.picture();
    const { toScreen } = picture.locateScan(map);
    const isPaper = (pixel) => alike(picture.colourAt(toScreen(pixel)), SCAN.paper, 6);
    assert.ok(isPaper([600, 750]) && !isPaper([600, 850]), "the map is there, and not its margin");
  });
  await window.keepScreenshot("georeferencer");

  const points = workspace.path("deed.points");
  await window.click("Save and write QGIS points");
  await answerFileDialog("Write control points", points);
  await window.sees(STATUS, /Saved deed\.points/);
  const rows = readFileSync(points, "utf8").trim().split("\n").slice(-4);
  assert.deepEqual(
    rows.map((row) => row.split(",")[4].trim()),
    ["1", "1", "1", "0"],
  );
  await window.click("Remove: 1");
  await window.counts(PAIRS, 3);
  await window.click("Read QGIS points");
  await answerFileDialog("Read control points", points);
  await window.sees(PAIRS, / –\n4 .* Off$/);
  await window.click("Remove: 2");
  await window.press("Ctrl+z");
  await window.counts(PAIRS, 4);
  await window.click("Save", "button.primary");

  const tiff = workspace.path("placed.tif");
  await window.command("Save this scan as a GeoTIFF");
  await window.keepScreenshot("saving a GeoTIFF");
  await window.click("Coordinate system");
  await window.type("27700");
  await window.press("Enter");
  await window.counts(DIALOG, 1);
  await window.click("Save…");
  await answerFileDialog("Save as a GeoTIFF", tiff);
  await window.sees("main", /Saved placed\.tif/);
  const colourAt = async (pixel) => {
    const at = gridOf(pixel).map(String);
    const { stdout } = await run("gdallocationinfo", ["-valonly", "-geoloc", tiff, ...at]);
    return stdout.trim().split("\n").slice(0, 3).map(Number);
  };
  assertNear(await colourAt([500, 350]), [200, 0, 0], 30, "the red mark");
  assertNear(await colourAt([500, 550]), [0, 0, 200], 30, "the blue mark");
});
