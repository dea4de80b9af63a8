// GDAL is the judge of places. POSTIL_SYSTEMS sets how many of EPSG's systems are tried.
import assert from "node:assert/strict";
import { cpSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { assertNear, root, run, shared, withCorpus } from "../support/workspace.mjs";
import { Command, readJson } from "./command.mjs";

const TOLERANCE = 15;
/** In metres. No remark on a datum excuses more. */
const WIDEST_DATUM_ERROR = 1000;
/** Systems with odd meridians, axes, units, shifts or projections, which every sample includes. */
const UNUSUAL = [3167, 3303, 4901, 8044, 22092, 27200, 27500, 29701, 29871].map(String);

function metresBetween([x, y], [u, v]) {
  const across = (((x - u + 540) % 360) - 180) * Math.cos((y * Math.PI) / 180);
  return Math.hypot(across, y - v) * 111_195;
}

const features = async (cli) =>
  JSON.parse(await cli.postil("export", "--format", "geojson")).features;

function middleOf({ geometry }) {
  const corners = geometry.coordinates[0].slice(1);
  return [0, 1].map(
    (axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length,
  );
}

test("no sheet in any of EPSG's systems is misplaced without a remark", async (t) => {
  const cli = new Command(t);
  const folder = cli.path("sheets");
  mkdirSync(folder);
  const script = [join(root, "tests/support/coordinate_systems.py"), folder];
  const sample = process.env.POSTIL_SYSTEMS ?? "60";
  const sheets = JSON.parse(
    (await run("/usr/bin/python3", [...script, sample, ...UNUSUAL], { maxBuffer: 1 << 26 })).stdout,
  );
  const remarked = new Set((await cli.remarks("add", folder)).match(/\d+-\w+\.(tif|png)/g));
  const middles = (await cli.json("list")).map(({ id }) => ({
    type: "Annotation",
    target: `${id}#xywh=1,1,2,2`,
  }));
  await cli.postil("import", cli.write("middles.json", middles));
  const placed = new Map(
    (await features(cli)).map((feature) => [feature.properties.canvas_label, feature]),
  );

  const outcomes = {};
  for (const { name, place, origin } of sheets) {
    const feature = placed.get(name);
    const corner = feature?.geometry.coordinates.flat(3).slice(0, 2);
    // GDAL misreads a few of its own files, so the place that the sheet was made for counts too.
    const off = feature && Math.min(metresBetween(corner, place), metresBetween(corner, origin));
    assert.ok(!(off > WIDEST_DATUM_ERROR), `${name} is ${off} m off`);
    const outcome = !feature ? "refused" : off <= TOLERANCE ? "right" : "off";
    (outcomes[`${outcome}, ${remarked.has(name) ? "with a remark" : "in silence"}`] ??= []).push(
      name,
    );
  }
  for (const [outcome, { length }] of Object.entries(outcomes))
    t.diagnostic(`${outcome}: ${length} of ${sheets.length}`);
  assert.deepEqual(
    [...(outcomes["off, in silence"] ?? []), ...(outcomes["refused, in silence"] ?? [])],
    [],
  );
  for (const code of UNUSUAL) assert.ok(placed.has(`${code}-tiff.tif`), `${code} is not placed`);
  assert.ok(
    placed.size >= 0.98 * sheets.length,
    `only ${placed.size} of ${sheets.length} are placed`,
  );
});

function inCase(t, name) {
  const cli = new Command(t);
  cpSync(shared(`cases/${name}`), cli.folder, { recursive: true });
  return cli;
}

/** The place of a box on the case's picture. */
async function placeOfBox(cli, box) {
  const picture = cli.path(readdirSync(cli.folder).find((name) => /\.(tif|png|jpg)$/.test(name)));
  await cli.postil("add", picture);
  await cli.postil("annotate", picture, "--xywh", box);
  return (await features(cli))[0];
}

for (const [name, place, box = name.startsWith("geo-") ? "10,10,20,20" : "49,49,2,2"] of [
  ["geo-aux-xml", [139.69, 35.69]],
  ["geo-esri-prj-refused", [2.35, 48.86]],
  ["geo-esri-web-mercator", [10, 52]],
  ["geo-linear-unit", [10, 52], "19,19,2,2"],
  ["geo-minor-axis", [28.05, -26.2]],
  ["geo-nad27", [-122.42, 37.77]],
  ["geo-prime-meridian-unread", [16.37, 48.21]],
  ["geo-scale-factor", [21, 52.23]],
  ["geo-tiepoints", [1.39838, 47.749516], "319,239,2,2"],
  ["geo-towgs84-key", [139.69, 35.69]],
  ["geotiff-datum", [28.04, -26.2]],
  ["esri-prj-centre", [13.4, 52.5]],
  ["esri-prj-datum", [-0.1276, 51.5072]],
  ["prime-meridian", [2.35, 48.85]],
  ["common-projection-refused", [-74, 40.7]],
]) {
  test(name, withCorpus, async (t) => {
    const found = middleOf(await placeOfBox(inCase(t, name), box));
    assert.ok(metresBetween(found, place) <= TOLERANCE, `it is at ${found}`);
  });
}

test("geo-curved-edges", withCorpus, async (t) => {
  const [outline] = (await placeOfBox(inCase(t, "geo-curved-edges"), "50,50,400,100")).geometry
    .coordinates;
  assert.ok(outline.some((corner) => metresBetween(corner, [-96, 47.2921]) <= TOLERANCE));
});

test("a JPEG 2000 file has its place in a GeoJP2 box", async (t) => {
  const cli = new Command(t);
  const corners = ["-a_srs", "EPSG:32631", "-a_ullr", "499950", "50", "500050", "-50"];
  await run("gdal_create", [
    "-outsize",
    "100",
    "100",
    ...corners,
    cli.path("sheet.gtiff"),
    "-of",
    "GTiff",
  ]);
  await run("gdal_translate", [
    "-of",
    "JP2OpenJPEG",
    "-co",
    "GMLJP2=NO",
    cli.path("sheet.gtiff"),
    cli.path("sheet.jp2"),
  ]);
  await cli.postil("add", cli.path("sheet.jp2"));
  await cli.postil("annotate", cli.path("sheet.jp2"), "--xywh", "49,49,2,2");
  assertNear(middleOf((await features(cli))[0]), [3, 0], 1e-6);
});

for (const name of ["geojson-altitude", "geojson-wide-polygon"]) {
  test(name, withCorpus, async (t) => {
    const cli = inCase(t, name);
    await cli.postil("import", cli.path("places.geojson"));
    const given = readJson(cli.path("places.geojson"));
    assert.deepEqual((await features(cli))[0].geometry, (given.features?.[0] ?? given).geometry);
  });
}

test("a wide box from GeoJSON covers the same side of the Earth in other formats", async (t) => {
  const cli = new Command(t);
  const coordinates = [
    [
      [-120, 0],
      [150, 0],
      [150, 10],
      [-120, 10],
      [-120, 0],
    ],
  ];
  const file = cli.write("box.geojson", {
    type: "Feature",
    geometry: { type: "Polygon", coordinates },
  });
  assert.match(await cli.postil("convert", file), /POLYGON\(\(-120 0,15 0,150 0,150 10,15 10,/);
});

test("geojson-crs-ignored", withCorpus, async (t) => {
  const cli = inCase(t, "geojson-crs-ignored");
  await cli.postil("import", cli.path("places.geojson"));
  assertNear((await features(cli))[0].geometry.coordinates, [139.6968, 35.7032], 1e-4);
  const unknown = {
    ...readJson(cli.path("places.geojson")),
    crs: { type: "name", properties: { name: "EPSG:1" } },
  };
  await cli.refuses(
    /EPSG:1\) is not one that Postil knows/,
    "import",
    cli.write("unknown.geojson", unknown),
  );
});

test("unusable-georeference", withCorpus, async (t) => {
  const cli = inCase(t, "unusable-georeference");
  await cli.postil("add", cli.path("m.png"));
  assert.match(await cli.remarks("import", cli.path("collinear.json")), /places nothing.*one line/);
});
