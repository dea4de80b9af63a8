// To and from a GIS. GDAL is the judge of what is read and written.
import assert from "node:assert/strict";
import { readFileSync, rmSync } from "node:fs";
import { describe, test } from "node:test";
import { assertNear, corpus, run, withCorpus } from "../support/workspace.mjs";
import { assertMeetsW3c, Command } from "./command.mjs";
import { assertQuiet, onHeratio } from "./syncing.mjs";

const features = async (cli) =>
  JSON.parse(await cli.postil("export", "--format", "geojson")).features;

async function readByGdal(path, ...options) {
  const args = ["-f", "GeoJSON", "-t_srs", "EPSG:4326", "/vsistdout/", path, ...options];
  return JSON.parse((await run("ogr2ogr", args, { maxBuffer: 1 << 26 })).stdout).features;
}

/** The same for a ring whichever way it runs. */
function vertices({ geometry }) {
  const numbers = JSON.stringify(geometry)
    .match(/\[-?[\d.e-]+,[^[\]]+\]/g)
    .map(JSON.parse);
  const distinct = new Map(numbers.map(([x, y]) => [`${x} ${y}`, [x, y]]));
  return [0, 1].flatMap((axis) =>
    [...distinct.values()].map((at) => at[axis]).sort((a, b) => a - b),
  );
}

const feature = (geometry, properties) => ({ type: "Feature", geometry, properties });
const square = (x, y, side) => [
  [x, y],
  [x + side, y],
  [x + side, y + side],
  [x, y + side],
  [x, y],
];
const PLACES = {
  type: "FeatureCollection",
  features: [
    feature(
      { type: "Point", coordinates: [-0.1276, 51.5072] },
      { name: "Café <b> & “Co”", Rent: 5, Holder: "Łukasz" },
    ),
    feature(
      {
        type: "LineString",
        coordinates: [
          [-1, 52],
          [-1.5, 52.25],
        ],
      },
      { name: "=Road", Rent: -2, Acres: 1.5 },
    ),
    feature(
      { type: "Polygon", coordinates: [square(-2, 53, 1), square(-1.75, 53.25, 0.5).reverse()] },
      { name: "Field", tags: ["arable", "tithe"] },
    ),
  ],
};

describe("real files give their counts", withCorpus, () => {
  for (const [file, count, remark = /^/] of [
    ["kml/google-samples.kml", 19, /Left out: .*GroundOverlay/],
    ["kml/ground-overlay-quad.kml", 0, /GroundOverlay/],
    ["kml/gx-multitrack.kml", 3],
    ["gpx/bom.gpx", 1],
    ["gpx/empty-segment.gpx", 1],
    ["gpx/lake.gpx", 14, /has no points/],
    ["shapefile/avalanche-area.zip", 1],
    ["shapefile/codepage.shp", 2],
    ["geopackage/mixed-crs.gpkg", 2],
    ["geopackage/nc.gpkg", 100],
  ]) {
    test(file, async (t) => {
      const cli = new Command(t);
      assert.match((await cli.attempt("import", corpus(file))).stderr, remark);
      assert.equal((await features(cli)).filter(({ geometry }) => geometry).length, count);
      const again = JSON.parse((await cli.attempt("--json", "import", corpus(file))).stdout);
      assert.equal(again.added + again.updated, 0);
    });
  }

  for (const [file, ...options] of [
    ["shapefile/codepage.shp", "-oo", "ENCODING=CP1250"],
    ["geopackage/nc.gpkg"],
  ]) {
    test(`${file} has GDAL's geometry and attributes`, async (t) => {
      const ours = JSON.parse(
        await new Command(t).postil("convert", corpus(file), "--format", "geojson"),
      ).features;
      for (const [index, theirs] of (await readByGdal(corpus(file), ...options)).entries()) {
        assertNear(vertices(ours[index]), vertices(theirs), 1.3e-4);
        for (const [key, value] of Object.entries(theirs.properties))
          assert.equal(ours[index].properties[key] ?? null, value, key);
      }
    });
  }
});

for (const format of ["kml", "gpkg"]) {
  test(`GDAL reads ${format} with the same geometry, notes, tags and attributes`, async (t) => {
    const cli = new Command(t);
    const file = cli.path(`out.${format}`);
    await cli.postil("import", cli.write("places.geojson", PLACES));
    await cli.postil("export", "--format", format, "-o", file);
    const layers = [
      ...(await run("ogrinfo", ["-q", file])).stdout.matchAll(/^\d+: (.+?)(?: \(.*\))?$/gm),
    ];
    const read = (await Promise.all(layers.map(([, name]) => readByGdal(file, name)))).flat();
    assert.equal(read.length, 3);
    for (const given of PLACES.features) {
      const { name, tags, ...attributes } = given.properties;
      const found = read.find(({ properties }) => properties.note === name);
      assertNear(vertices(found), vertices(given), 1e-9);
      assert.equal(found.properties.tags ?? undefined, tags?.join("; "));
      for (const [key, value] of Object.entries(attributes))
        assert.equal(found.properties[key], value);
    }
    assert.equal((await cli.json("import", file)).added, 0, "its own export doubles nothing");
    cli.startAfresh();
    await cli.postil("import", file);
    assert.deepEqual((await cli.texts()).sort(), [
      ["=Road"],
      ["Café <b> & “Co”"],
      ["Field", "arable", "tithe"],
    ]);
  });
}

async function britishShapefile(cli) {
  const points = { ...PLACES, features: PLACES.features.slice(0, 1) };
  await run("ogr2ogr", [
    "-t_srs",
    "EPSG:27700",
    "-lco",
    "ENCODING=UTF-8",
    cli.path("gis"),
    cli.write("inns.geojson", points),
    "-f",
    "ESRI Shapefile",
  ]);
  return (ending) => cli.path(`gis/inns.${ending}`);
}

test("a Shapefile is read once, however its parts are handed over", async (t) => {
  const cli = new Command(t);
  const part = await britishShapefile(cli);
  for (const args of [
    ["add", cli.path("gis")],
    ["import", ...["dbf", "prj", "shp", "shx"].map(part)],
  ]) {
    cli.startAfresh();
    await cli.postil(...args);
    const [inn, ...others] = await features(cli);
    assertNear(inn.geometry.coordinates, [-0.1276, 51.5072], 1e-5);
    assert.deepEqual([inn.properties.Holder, others], ["Łukasz", []]);
  }
});

test("a Shapefile that names no system is refused until one is chosen", async (t) => {
  const cli = new Command(t);
  const part = await britishShapefile(cli);
  rmSync(part("prj"));
  await cli.refuses(/names no coordinate system.*--crs/, "import", part("shp"));
  await cli.postil("import", part("shp"), "--crs", "OSGB36 / British National Grid");
  assertNear((await features(cli))[0].geometry.coordinates, [-0.1276, 51.5072], 1e-5);
  cli.write("gis/inns.shp", readFileSync(part("shp")).subarray(0, 110));
  await cli.refuses(/damaged or cut short/, "import", part("shp"), "--crs", "27700");
});

test("a table's other columns are searched, and come back after the released ones", async (t) => {
  const cli = new Command(t);
  await cli.postil(
    "import",
    cli.write("mills.csv", "name,lat,lon,Parish,Sum\nMill,51.5,-0.25,Hackney,=1+1\n"),
  );
  assert.equal((await cli.json("search", "hackney")).length, 1);
  const [header, row] = (await cli.postil("export", "--format", "csv")).split("\r\n");
  assert.match(header, /,modified,latitude,longitude,source,path,page,Parish,Sum$/);
  assert.match(row, /,51\.5,-0\.25,World map,World map,,Hackney,"?'=1\+1"?$/);
});

test("a town is found offline, without a project, and namesakes are told apart", async (t) => {
  const cli = new Command(t);
  const [best] = await cli.json("--offline", "place", "sao paulo");
  assert.deepEqual([best.name, best.country], ["São Paulo", "BR"]);
  assertNear([best.lon, best.lat], [-46.64, -23.55], 0.02);
  assert.match(
    await cli.postil("place", "Paris", "--limit", "30"),
    /Paris, .*FR\n[^]*Paris, Texas, US/,
  );
  assert.deepEqual(await cli.json("place", "Xqzzy"), []);
});

test("a person's own gazetteer goes first, and is found by any of a place's names", async (t) => {
  const cli = new Command(t);
  const linked = {
    ...feature(
      { type: "GeometryCollection", geometries: [{ type: "Point", coordinates: [-1.08, 53.96] }] },
      { title: "Eboracum", ccodes: ["GB"] },
    ),
    "@id": "https://example.org/places/1",
    names: [{ toponym: "Jórvík" }],
  };
  await cli.postil(
    "gazetteer",
    "add",
    cli.write("roman.json", { type: "FeatureCollection", features: [linked] }),
  );
  assert.match(
    await cli.remarks(
      "gazetteer",
      "add",
      cli.write("farms.csv", "Name;Lat;Lon\nLondon;-25,5;28\nLost;;\n"),
    ),
    /1 row without/,
  );
  const [york] = await cli.json("place", "jorvik");
  assert.deepEqual([york.name, york.country, york.iri], ["Eboracum", "GB", linked["@id"]]);
  assert.deepEqual(
    (await cli.json("place", "London", "--limit", "2")).map(({ gazetteer }) => gazetteer),
    ["farms", null],
  );
  await cli.postil("gazetteer", "remove", "farms");
  assert.equal((await cli.json("place", "London"))[0].country, "GB");
  await cli.refuses(/no named places/, "gazetteer", "add", cli.write("none.csv", "a,b\n1,2\n"));
});

test("a name on a scan is given a place, and keeps its shape through export, import and undo", async (t) => {
  const cli = new Command(t);
  const scan = await cli.addScan();
  const id = await cli.postil("annotate", scan, "--xywh", "1,2,30,40", "--text", "Yorke");
  await cli.postil("place", "York", "--for", id);
  const [record] = await cli.exported();
  assert.match(record.target.selector.value, /1,2,30,40/);
  await assertMeetsW3c(t, [record]);
  const report = await cli.postil("export", "--format", "html");
  assert.match(report, /<svg[^]*53\.9\d+° N/);
  assert.doesNotMatch(report, /POINT/);
  await cli.postil("undo");
  assert.deepEqual(await features(cli), []);
  cli.startAfresh();
  await cli.postil("import", cli.write("again.json", record));
  assertNear((await features(cli))[0].geometry.coordinates, [-1.08, 53.96], 0.01);
});

test("a place that a name has been given, and its correction, reach a colleague through Heratio", async (t) => {
  const { cli, server, canvas } = await onHeratio(t);
  const id = await cli.postil("annotate", canvas, "--xywh", "1,2,30,40", "--text", "Newport");
  for (const town of ["Newport, Wales", "Newport, Rhode Island"]) {
    await cli.postil("place", town, "--for", id);
    await cli.postil("sync");
  }
  await assertQuiet(cli, server);
  cli.startAfresh();
  await cli.postil("remote", "add", "archive", server.url, "--kind", "heratio");
  await cli.postil("add", `${server.url}/deeds`);
  await cli.postil("sync");
  assertNear((await features(cli))[0].geometry.coordinates, [-71.31, 41.49], 0.02);
});
