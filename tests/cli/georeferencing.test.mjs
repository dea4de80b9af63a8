// Placing a scan, and writing it for a GIS. GDAL is the judge.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, corpus, run, withCorpus } from "../support/workspace.mjs";
import { Command } from "./command.mjs";
import { container } from "./servers/container.mjs";
import { assertQuiet, firstId, onHeratio } from "./syncing.mjs";

const features = async (cli) =>
  JSON.parse(await cli.postil("export", "--format", "geojson")).features;
const info = async (path, ...options) =>
  JSON.parse((await run("gdalinfo", ["-json", ...options, path])).stdout);
const python = async (script, ...args) =>
  (await run("/usr/bin/python3", ["-c", script, ...args])).stdout;

/** The scan of 1200 × 900 lies turned, near London. The last point is switched off. */
const points = (east = 530000) =>
  `mapX,mapY,sourceX,sourceY,enable\n${east},181000,0,0,1\n${east + 2000},181600,1200,0,1\n${east + 450},179500,0,-900,1\n1,2,3,-4,0\n`;
const place = (cli, file, east) =>
  cli.postil(
    "georeference",
    file,
    "--points",
    cli.write("sheet.points", points(east)),
    "--crs",
    "EPSG:27700",
  );

async function corner(cli, file) {
  const id = await cli.postil("annotate", file, "--svg", '<line x1="0" y1="0" x2="1" y2="1"/>');
  const found = (await features(cli)).find((feature) => feature.id === id);
  await cli.postil("undo");
  return found?.geometry.coordinates[0];
}

/** Where GDAL puts the British grid's 530000, 181000. */
const CORNER = [-0.127984, 51.512977];

test("a scan is placed by a .points file, which comes back with its unused point", async (t) => {
  const cli = new Command(t);
  const file = await cli.addScan();
  await cli.refuses(
    /names no coordinate system/,
    "georeference",
    file,
    "--points",
    cli.write("bare.points", points()),
  );
  await place(cli, file);
  assertNear(await corner(cli, file), CORNER, 2e-5);
  assert.deepEqual([await features(cli), await cli.pages()], [[], ["scan.png ready 0"]]);
  assert.doesNotMatch(await cli.postil("export", "--format", "csv"), /urn:uuid/);

  const written = await cli.postil("export", "--format", "points", "--canvas", file);
  assert.match(
    written,
    /^#CRS: .*\nmapX,mapY,sourceX,sourceY,enable.*\n(.*,1,0,0,0\n){3}.*,3,-4,0,0,0,0$/,
  );
  await cli.postil("undo");
  assert.equal(await corner(cli, file), undefined);
  await cli.postil("georeference", file, "--points", cli.write("again.points", written));
  assertNear(await corner(cli, file), CORNER, 2e-5);
  const inLine = "mapX,mapY,sourceX,sourceY\n1,1,0,0\n2,2,400,-401\n3,3.1,800,-800\n";
  await cli.refuses(
    /line\.points.*one line/,
    "georeference",
    file,
    "--points",
    cli.write("line.points", inLine),
  );
});

test("real .points files give their counts", withCorpus, async (t) => {
  const cli = new Command(t);
  const file = await cli.addScan();
  for (const [name, count, ...options] of [
    ["laea-wkt1", 5],
    ["lsi-map.jpg", 3],
    ["old-5-columns", 4],
    ["old-8-columns", 19, "--crs", "EPSG:3857"],
    ["proj-string", 3],
  ]) {
    const fit = await cli.json(
      "georeference",
      file,
      "--points",
      corpus(`points/${name}.points`),
      ...options,
    );
    assert.equal(fit.errors.length, count, name);
  }
});

test("points in Bonne's projection land where GDAL puts them", async (t) => {
  const cli = new Command(t);
  const [file, system] = [
    await cli.addScan(),
    "+proj=bonne +lat_1=45 +lon_0=0 +x_0=1000 +ellps=clrk80ign +pm=paris +towgs84=-168,-60,320",
  ];
  await cli.postil(
    "georeference",
    file,
    "--points",
    cli.write("sheet.points", `#CRS: ${system}\n${points()}`),
  );
  const asking = run("gdaltransform", ["-output_xy", "-s_srs", system, "-t_srs", "EPSG:4326"]);
  asking.child.stdin.end("530000 181000");
  assertNear(await corner(cli, file), (await asking).stdout.split(" ").map(Number), 1e-6);
});

/** The mean difference of two rasters on one grid, over all four bands. */
const DIFFERENCE = `import sys
from osgeo import gdal
ours = gdal.Open(sys.argv[1])
x, step, _, y, _, _ = ours.GetGeoTransform()
bounds = (x, y - step * ours.RasterYSize, x + step * ours.RasterXSize, y)
theirs = gdal.Warp("", sys.argv[2], format="MEM", dstSRS=ours.GetProjection(), outputBounds=bounds, width=ours.RasterXSize,
    height=ours.RasterYSize, dstAlpha=True, resampleAlg="bilinear", errorThreshold=0)
print(abs(ours.ReadAsArray().astype(int) - theirs.ReadAsArray()).mean())`;
const IS_COG = `import sys
from osgeo_utils.samples.validate_cloud_optimized_geotiff import validate
print(validate(sys.argv[1], full_check=True)[:2])`;

test("warp writes a Cloud Optimized GeoTIFF with the pixels that gdalwarp gives", async (t) => {
  const cli = new Command(t);
  const [file, peer, out] = [await cli.addScan(), cli.path("peer.tif"), cli.path("out.tif")];
  await cli.refuses(/has no place on the Earth/, "warp", file, "-o", out);
  await place(cli, file);
  const ties = ["0 0 530000 181000", "1200 0 532000 181600", "0 900 530450 179500"].flatMap(
    (tie) => ["-gcp", ...tie.split(" ")],
  );
  await run("gdal_translate", ["-a_srs", "EPSG:27700", ...ties, file, peer]);
  for (const [code, ...options] of [
    [27700],
    [3857, "--crs", "EPSG:3857"],
    [4326, "--crs", "4326"],
  ]) {
    await cli.postil("warp", file, "-o", out, ...options);
    const { metadata, bands, stac } = await info(out);
    assert.deepEqual(
      [stac["proj:epsg"], metadata.IMAGE_STRUCTURE.LAYOUT, bands[3].colorInterpretation],
      [code, "COG", "Alpha"],
    );
    assert.equal(await python(IS_COG, out), "([], [])\n");
    assert.ok(Number(await python(DIFFERENCE, out, peer)) < 0.5, `in EPSG:${code}`);
  }
  await run("gdal_translate", [
    "-ovr",
    "0",
    "-b",
    "1",
    "-b",
    "2",
    "-b",
    "3",
    "-a_nodata",
    "0",
    out,
    cli.path("half.tif"),
  ]);
  assert.ok(
    Number(await python(DIFFERENCE, out, cli.path("half.tif"))) < 3,
    "the overview shows the same",
  );
  await cli.refuses(/EPSG code/, "warp", file, "-o", out, "--crs", "+proj=sinu +R=6371000");
});

test("a sheet's system can be chosen and the choice undone, and its pixels survive a warp exactly", async (t) => {
  const cli = new Command(t);
  const [scan, file, out] = [await cli.addScan(), cli.path("sheet.tif"), cli.path("out.tif")];
  await run("gdal_translate", ["-a_ullr", "530000", "181000", "532400", "179200", scan, file]);
  assert.match(await cli.remarks("add", file), /not their projection/);
  await cli.postil("annotate", file, "--xywh", "1,2,3,4");
  const before = await cli.exported();
  assert.equal((await cli.json("crs", "find", "british national grid"))[0].code, "EPSG:27700");
  assert.equal(
    await cli.postil("crs", "set", file, "EPSG:27700"),
    "OSGB36 / British National Grid",
  );
  assert.deepEqual(await cli.exported(), before);
  await cli.postil("warp", file, "-o", out);
  const sums = async (path) =>
    (await info(path, "-checksum")).bands.slice(0, 3).map(({ checksum }) => checksum);
  assert.deepEqual(await sums(out), await sums(file));
  assertNear((await info(out)).geoTransform, [530000, 2, 0, 181000, 0, -2], 0.02);
  await cli.postil("undo");
  assert.deepEqual(await features(cli), []);
});

test("warp turns a photo upright, and leaves its margin out", async (t) => {
  const cli = new Command(t);
  const [scan, upright, turned] = [
    await cli.addScan(),
    cli.path("upright.tif"),
    cli.path("turned.tif"),
  ];
  await run("vips", ["copy", scan, upright]);
  await run("vips", ["rot", scan, turned, "d270"]);
  await run("tiffset", ["-s", "274", "6", turned]);
  for (const file of [upright, turned]) {
    await place(cli, file);
    await cli.postil("warp", file, "-o", `${file}.cog`);
  }
  assert.ok(Number(await python(DIFFERENCE, `${upright}.cog`, `${turned}.cog`)) < 0.1);

  const [record] = await cli.exported("georef", "--canvas", upright);
  record.target.selector.value =
    '<svg width="1200" height="900"><polygon points="0,0 1200,0 0,900" /></svg>';
  await cli.postil("import", cli.write("masked.json", record));
  await cli.postil("warp", upright, "-o", cli.path("masked.cog"));
  const opaque = async (path) => {
    const { size, bands } = await info(path, "-stats");
    return (bands[3].mean / 255) * size[0] * size[1];
  };
  assertNear(
    [(await opaque(cli.path("masked.cog"))) / (await opaque(`${upright}.cog`))],
    [0.5],
    0.005,
  );
});

test("a georeference and its corrections sync through a protocol server", async (t) => {
  const cli = new Command(t);
  const [server, file, first] = [await container(cli), await cli.addScan(), cli.project];
  const connect = () => cli.postil("remote", "add", "server", server.root, "--kind", "wap");
  await place(cli, file);
  await connect();
  await cli.postil("sync");
  assert.equal(server.rows.get(firstId(server)).json.body.features.length, 3);
  await assertQuiet(cli, server);

  cli.startAfresh();
  await cli.postil("add", file);
  await connect();
  await cli.postil("sync");
  assertNear(await corner(cli, file), CORNER, 2e-5);
  await place(cli, file, 531000);
  await cli.postil("sync");
  const moved = await corner(cli, file);
  assert.ok(moved[0] > CORNER[0] + 0.01);

  cli.project = first;
  await cli.postil("sync");
  assert.deepEqual([await corner(cli, file), server.rows.size], [moved, 1]);
  await assertQuiet(cli, server);
});

test("a georeference is not sent to Heratio, which would drop its points", async (t) => {
  const { cli, server, canvas } = await onHeratio(t);
  await place(cli, canvas);
  await cli.postil("sync");
  assert.deepEqual(server.writes(), []);
});
