// Places by name, what the world map shows of them, and files to and from a GIS.
import assert from "node:assert/strict";
import { readFileSync, rmSync } from "node:fs";
import { test } from "node:test";
import { answerFileDialog } from "../support/desktop.mjs";
import { alike, isOutline, Picture, scan } from "../support/pictures.mjs";
import { eventually } from "../support/waiting.mjs";
import { DIALOG, ROWS, STAGE, Window } from "../support/window.mjs";
import { assertNear, run, Workspace } from "../support/workspace.mjs";

const EDITOR = "[data-editor]";
const FOUND = "[role=option][aria-selected=true]";
const RIVER = [168, 196, 208];
const isInk = (colour) => Math.max(...colour) < 150;
const around = ([x, y], left, right, up) => ({
  left: x + left,
  right: x + right,
  top: y - up,
  bottom: y + up,
});

async function middleOfStage(window) {
  const { x, y, width, height } = await window.boxOf(STAGE);
  return [x + width / 2, y + height / 2];
}

function shows(window, what, test, area, least) {
  return eventually(async () =>
    assert.ok((await window.picture()).find(test, area).length >= least, `${what} is drawn`),
  );
}

async function placesOf(workspace) {
  const { features } = JSON.parse(await workspace.postil("export", "--format", "geojson"));
  return features.map(({ geometry }) => geometry);
}

test("a name in a text is given its town, which the map labels, fits and saves as a picture", async (t) => {
  const workspace = new Workspace(t);
  const letter = workspace.write("letter.txt", "We reached Asyut by boat.");
  await workspace.postil("add", letter);
  await workspace.postil("annotate", letter, "--quote", "Asyut");
  const window = await Window.open(workspace, "--offline");

  await window.click("", ROWS);
  await window.press("g");
  await window.sees(`${DIALOG} ${FOUND}`, /^Asyūţ .*Egypt/);
  await window.keepScreenshot("giving a place");
  await window.press("Enter");
  await window.sees(`${EDITOR} [role=group]`, /Asyūţ 27\.18\d+° N 31\.18\d+° E/);
  await window.sees("[role=textbox] .highlight", /^Asyut$/);

  await window.click("Show this place on the world map");
  await window.sees("h1", /World/);
  const middle = await middleOfStage(window);
  const [x, y] = middle;
  await shows(window, "its own name", isInk, around(middle, 9, 60, 8), 25);
  await shows(window, "a town's name", isInk, around([x, y + 120], -200, 200, 100), 25);
  await shows(window, "the Nile", (one) => alike(one, RIVER, 16), around(middle, -99, 99, 99), 30);

  await window.command("Gazetteers");
  await window.click("Load a gazetteer");
  const sites = workspace.write("sites.csv", "name,latitude,longitude\nLycopolis quarry,27.1,31.1");
  await answerFileDialog("Load a gazetteer", sites);
  await window.sees(DIALOG, /sites.* 1 place/);
  await window.press("Escape");
  await window.command("Find a place by its name");
  await window.type("lycopolis q");
  await window.sees(`[role=search] ${FOUND}`, /^Lycopolis quarry sites/);
  await window.press("Enter");
  await window.sees("[role=search] button:focus", /Annotate this place/);
  await window.keepScreenshot("a place that was found");
  await window.press("Enter");
  await window.sees(ROWS, /^Lycopolis quarry/);
  await window.counts(`${EDITOR} [data-body]:focus`, 1);

  // With one point of a route made, Enter has nothing to finish.
  await window.press("Escape", "l");
  await window.clickAt([x - 120, y + 100]);
  await window.press("Enter");
  await window.clickAt([x - 40, y + 140]);
  await window.clickAt([x + 100, y + 110]);
  await window.press("Enter");
  await window.type("the towpath");
  await window.sees(ROWS, /^Lycopolis quarry.*\nthe towpath.*$/);
  await window.sees(`${EDITOR} summary`, /\b\d\d(\.\d+)? km/);
  const route = (await placesOf(workspace)).find(({ type }) => type === "LineString");
  assert.equal(route.coordinates.length, 3);

  await window.press("Escape", "v", ...Array(8).fill("-"));
  await window.sees(".scale", /^[25]00 km$/);
  await window.press("0");
  await window.sees(".scale", /^(5|10) km$/);

  const path = workspace.path("figure.png");
  await window.command("Save the map as a picture");
  await answerFileDialog("Save the map as a picture", path);
  await window.sees("main", /Saved figure\.png/);
  const picture = new Picture(readFileSync(path));
  assertNear(picture.width, 2 * (await window.boxOf(STAGE)).width, 2, "width");
  assert.ok(picture.find(isOutline).length > 1000, "the route is in the picture");
  assert.ok(picture.find(isInk, { top: picture.height - 60 }).length > 200, "so are the credits");

  await window.click("Lycopolis quarry", ROWS);
  await window.click("Find a place", "input");
  await window.type("paris, texas");
  await window.click("Paris Texas", "[role=search] [role=option]");
  await window.click("Move the selected annotation here");
  await window.sees(`${EDITOR} summary`, /33\.66\d+° N 95\.55\d+° W/);

  await window.command("Gazetteers");
  await window.click("Remove");
  await window.sees(DIALOG, /No gazetteers of your own/);
  await window.press("Escape");
  await window.command("About Postil");
  await window.sees(DIALOG, /GeoNames.*CC BY 4\.0/);
});

test("a sheet and a Shapefile that name no coordinate system are given one", async (t) => {
  const workspace = new Workspace(t);
  const sheet = workspace.write("sheet.png", scan());
  workspace.write("sheet.pgw", [2, 0, 0, -2, 529001, 180999].join("\n"));
  await workspace.postil("add", sheet);
  await workspace.postil("annotate", sheet, "--xywh", "100,100,500,250", "--text", "a park");
  const before = await workspace.annotations();
  const shapefile = workspace.path("pumps.shp");
  const table = 'WKT,name,keeper\n"POINT(529400 180000)",Broad Street,<b>Ann & Co</b>';
  await run("ogr2ogr", [shapefile, workspace.write("pumps.csv", table), "-select", "name,keeper"]);
  rmSync(workspace.path("pumps.csv"));
  const window = await Window.open(workspace, "--offline");
  async function chooseGrid(typed) {
    await window.type(typed);
    await window.sees(`${DIALOG} ${FOUND}`, /British National Grid EPSG:27700/);
    await window.keepScreenshot("coordinate systems");
    await window.press("Enter");
  }

  await window.click("Choose the coordinate system", "main [role=note] button");
  await chooseGrid("british national grid");
  await window.counts(DIALOG, 0);
  await window.click("a park", ROWS);
  await window.sees(`${EDITOR} summary`, /51\.50\d+° N 0\.13\d+° W · (499|500),\d00 m²/);
  await window.keepScreenshot("a region of a placed sheet");
  assert.deepEqual(await workspace.annotations(), before);

  await window.command("Import annotations");
  await answerFileDialog("Import annotations", shapefile);
  await window.sees(DIALOG, /pumps\.shp does not say which coordinate system/);
  await chooseGrid("27700");
  await window.sees(DIALOG, /Import finished/);
  await window.press("Escape");
  await window.click("Broad Street", ROWS);
  await window.sees(`${EDITOR} [aria-label=keeper]`, /^<b>Ann & Co<\/b>$/);
  await window.sees(`${EDITOR} summary`, /51\.504\d+° N 0\.13[67]\d+° W/);
  await window.keepScreenshot("attributes");

  const exported = workspace.path("places.gpkg");
  await window.command("Export annotations");
  await window.sees(DIALOG, /KML Places, for Google Earth/);
  await window.click("GeoPackage", "label");
  await window.keepScreenshot("formats");
  await window.click("Export…");
  await answerFileDialog("Export annotations", exported);
  await window.sees("main", /Exported 2 annotations to places\.gpkg/);
  assert.match((await run("ogrinfo", ["-al", exported])).stdout, /keeper \(String\) = <b>Ann/);

  const walk = workspace.write(
    "walk.gpx",
    `<gpx version="1.1" creator="a test" xmlns="http://www.topografix.com/GPX/1/1"><trk><trkseg>
      <trkpt lat="51" lon="-1.1"/><trkpt lat="51" lon="-1"/></trkseg></trk></gpx>`,
  );
  await window.click("Layers");
  await window.click("Add a layer from a file");
  await answerFileDialog("Add a layer", walk);
  await window.click("Zoom to walk");
  const isViolet = ([, green, blue]) => blue - green > 25;
  await shows(window, "the track", isViolet, around(await middleOfStage(window), -50, 50, 3), 90);

  // The preset is only looked at: adding it would ask its server for tiles.
  await window.click("Add a tile server");
  await window.click("OpenStreetMap", "label");
  await window.sees(`${DIALOG} .input`, /openstreetmap\.org\/\{z\}.*\n© OpenStreetMap/);
});
