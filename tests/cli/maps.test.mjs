// GDAL and Allmaps are the judges of where things lie.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { basename } from "node:path";
import { test } from "node:test";
import { image, manifest } from "../support/documents.mjs";
import { scan } from "../support/pictures.mjs";
import { assertNear, corpus, run, withCorpus } from "../support/workspace.mjs";
import { assertMeetsW3c, Command, corpusFiles, readJson, recordsOf } from "./command.mjs";

const features = async (cli, ...options) =>
  JSON.parse(await cli.postil("export", "--format", "geojson", ...options)).features;

/** The outlines of the maps in a file of georeferences. */
const outlines = async (cli, file) =>
  JSON.parse(await cli.postil("convert", file, "--format", "geojson")).features;

test("places meet the W3C's assertions, and GDAL reads their GeoJSON", async (t) => {
  const cli = new Command(t);
  const places = {
    "26°12′15″S 28°02′50″E": "POINT (28.04722222 -26.20416667)",
    "SRID=4326;MULTIPOINT((1 2),(3 4))": "MULTIPOINT ((1 2),(3 4))",
    "POLYGON((0 0,0 9,9 9,9 0,0 0),(2 2,3 2,3 3,2 2))":
      "POLYGON ((0 0,9 0,9 9,0 9,0 0),(2 2,3 3,3 2,2 2))",
    "LINESTRING(179 0,-179 2)": "MULTILINESTRING ((179 0,180 1),(-180 1,-179 2))",
  };
  for (const place of Object.keys(places))
    await cli.postil("annotate", "world", "--wkt", place, "--text", "Here");
  await assertMeetsW3c(t, await cli.exported());
  await cli.postil("annotate", "world", "--wkt", "POLYGON((170 0,-170 0,-170 5,170 5,170 0))");
  await cli.postil("export", "--format", "geojson", "-o", cli.path("out.geojson"));
  const read = (await run("ogrinfo", ["-al", "-q", cli.path("out.geojson")])).stdout.match(
    /^ {2}[A-Z]+ \(.*/gm,
  );
  assert.deepEqual(
    read.slice(0, 4).map((line) => line.trim()),
    Object.values(places),
  );
  const halves = (await features(cli))[4].geometry.coordinates.map(([ring]) =>
    [...new Set(ring.map(([x]) => x))].sort(),
  );
  assert.deepEqual(halves, [
    [170, 180],
    [-170, -180],
  ]);
  assert.equal((await cli.json("import", cli.path("out.geojson"))).unchanged, 5);
  await cli.refuses(/swapped/, "annotate", "world", "--wkt", "POINT(-33.9 151.2)");
});

async function assertCornersAsGdal(cli, files) {
  for (const file of files) {
    const { stdout, stderr } = await cli.attempt("--json", "add", file);
    if (basename(file) === "rotated.tif") {
      assert.match(stderr, /not their projection, so it opens as a plain scan/);
      continue;
    }
    const [{ width, height }] = JSON.parse(stdout);
    const corners = [
      [0, 0],
      [width, 0],
      [width, height],
      [0, height],
    ];
    await cli.postil("annotate", file, "--xywh", `0,0,${width},${height}`);
    const ring = (await features(cli, "--canvas", file))[0].geometry.coordinates[0];
    const system = file.includes("worldfile") ? ["-s_srs", file.replace(".tif", ".prj")] : [];
    const asking = run("gdaltransform", [
      "-i",
      "-output_xy",
      ...system,
      "-t_srs",
      "EPSG:4326",
      file,
    ]);
    asking.child.stdin.end(ring.map((point) => point.join(" ")).join("\n"));
    const pixels = (await asking).stdout
      .trim()
      .split("\n")
      .map((line) => line.split(" ").map(Number));
    for (const [x, y] of corners)
      assert.ok(
        pixels.some(([u, v]) => Math.hypot(u - x, v - y) < 0.1),
        `${file}: ${JSON.stringify(pixels)}`,
      );
  }
}

async function inUtm(cli, name, ...options) {
  const corners = ["-a_srs", "EPSG:32735", "-a_ullr", "600000", "7100000", "612000", "7091000"];
  await run("gdal_translate", [
    ...corners,
    ...options,
    cli.write("scan.png", scan()),
    cli.path(name),
  ]);
  return cli.path(name);
}

test("the corners of a GeoTIFF and a world file in UTM lie where GDAL puts them", async (t) => {
  const cli = new Command(t);
  cli.write(
    "worldfile.prj",
    (await run("gdalsrsinfo", ["-o", "wkt1", "EPSG:32735"])).stdout.trim(),
  );
  const plain = ["-co", "PROFILE=BASELINE", "-co", "TFW=YES", "--config", "GDAL_PAM_ENABLED", "NO"];
  await assertCornersAsGdal(cli, [
    await inUtm(cli, "geo.tif"),
    await inUtm(cli, "worldfile.tif", ...plain),
  ]);
});

test("the corners of GeoTIFFs and world files lie where GDAL puts them", withCorpus, (t) =>
  assertCornersAsGdal(
    new Command(t),
    ["geotiff", "worldfile"].flatMap((kind) => corpusFiles(`images/${kind}`, /\.tif$/)),
  ),
);

test("transforms agree with Allmaps", withCorpus, async (t) => {
  const cli = new Command(t);
  const pairs = {
    "7a69f9470b49a744.json": "7a69f9470b49a744",
    "7a69f9470b49a744-reversed-resource-mask.json": "7a69f9470b49a744-reversed-resource-mask",
    "13fd7a1921f2b011.json": "13fd7a1921f2b011-d0",
    "combined.combined-json": "combined",
  };
  for (const [input, output] of Object.entries(pairs)) {
    // These results of Allmaps's are affine, whatever transformation the annotation asks for.
    const file = corpus(`georef/allmaps-cli/input/annotations/${input}`);
    const records = recordsOf(JSON.parse(await cli.postil("convert", file, "--format", "georef")));
    for (const { body } of records) delete body.transformation;
    const found = await outlines(cli, cli.write("affine.json", records));
    const expected = readJson(
      corpus(`georef/allmaps-cli/output/geojson/${output}.geojson`),
    ).features;
    // A millimetre, but a metre for the sheet of Boston, whose latitudes differ by up to 0.6 m.
    const degrees = output === "combined" ? 1e-5 : 1e-8;
    assert.equal(found.length, expected.length);
    for (const [index, { geometry }] of expected.entries()) {
      // A long edge has further points along it, since it is a curve in degrees.
      const [ring] = found[index].geometry.coordinates;
      for (const [x, y] of geometry.coordinates[0])
        assert.ok(
          ring.some(([u, v]) => Math.max(Math.abs(u - x), Math.abs(v - y)) <= degrees),
          `${input}: ${x} ${y}`,
        );
    }
  }
});

/** `method` is gdaltransform's options for the file's transformation. */
async function assertMaskAsGdal(cli, file, method) {
  const [{ body, target }] = recordsOf(readJson(file));
  const gdal = (options, points) => {
    const input = points.map((point) => point.join(" ")).join("\n");
    const { stdout } = spawnSync("gdaltransform", ["-output_xy", ...options], {
      input,
      encoding: "utf8",
    });
    return stdout
      .trim()
      .split("\n")
      .map((line) => line.split(" ").map(Number));
  };
  const metres = gdal(
    ["-s_srs", "EPSG:4326", "-t_srs", "EPSG:3857"],
    body.features.map(({ geometry }) => geometry.coordinates),
  );
  const controls = body.features.flatMap(({ properties }, n) => [
    "-gcp",
    ...(properties.resourceCoords ?? properties.pixelCoords),
    ...metres[n],
  ]);
  const mask = /points="([^"]+)"/
    .exec(target.selector.value)[1]
    .trim()
    .split(" ")
    .map((point) => point.split(","));
  const expected = gdal(
    ["-s_srs", "EPSG:3857", "-t_srs", "EPSG:4326"],
    gdal([...method, ...controls.map(String)], mask),
  );
  const [ring] = (await outlines(cli, file))[0].geometry.coordinates;
  for (const corner of expected) {
    assert.ok(
      ring.some(([x, y]) => Math.hypot(x - corner[0], y - corner[1]) < 1e-7),
      String(corner),
    );
  }
}

for (const [type, method] of Object.entries({
  polynomial: ["-order", "1"],
  thinPlateSpline: ["-tps"],
})) {
  test(`a ${type} through four points agrees with GDAL's`, async (t) => {
    const cli = new Command(t);
    const record = georeferenceOf("https://example.org/iiif/sheet");
    const [first] = record.body.features;
    record.body.features.push({
      ...first,
      properties: { resourceCoords: [500, 400] },
      geometry: { type: "Point", coordinates: [10.052, -0.029] },
    });
    record.body.transformation = { type };
    await assertMaskAsGdal(cli, cli.write("sheet.json", record), method);
  });
}

test("a thin-plate spline agrees with GDAL's", withCorpus, async (t) => {
  const file = corpus("georef/allmaps-cli/input/annotations/7a69f9470b49a744.json");
  assert.equal(recordsOf(readJson(file))[0].body.transformation.type, "thinPlateSpline");
  await assertMaskAsGdal(new Command(t), file, ["-tps"]);
});

test("a georeference comes back unharmed, and a broken one is refused by its cause", async (t) => {
  const cli = new Command(t);
  const record = georeferenceOf("https://example.org/iiif/sheet");
  const [written] = JSON.parse(
    await cli.postil("convert", cli.write("sheet.json", record), "--format", "georef"),
  ).items;
  assert.deepEqual([written.body, written.target], [record.body, record.target]);
  delete record.body.features[0].properties;
  await cli.refuses(/control point 1/, "convert", cli.write("broken.json", record));
});

const REFUSED = {
  "annotation-page-items-": /no list of annotations/,
  "body-feature-": /control point 1/,
  "body-type-": /FeatureCollection/,
  "null-target": /no target/,
  "target-selector-(invalid|type|value-invalid|value-missing)": /selector/,
  "target-service-": /service/,
  "target-source-": /source/,
  "type-invalid": /type must be Annotation/,
};

test(
  "what Allmaps refuses is refused by its cause, and the rest comes back unharmed",
  withCorpus,
  async (t) => {
    const cli = new Command(t);
    for (const file of corpusFiles("georef/allmaps-annotation")) {
      const cause = Object.entries(REFUSED).find(([name]) =>
        new RegExp(`^annotation\\.${name}`).test(basename(file)),
      )?.[1];
      if (cause) {
        await cli.refuses(new RegExp(`json(, record.*)?: .*${cause.source}`), "convert", file);
      } else {
        const written = JSON.parse(await cli.postil("convert", file, "--format", "georef")).items;
        assert.deepEqual(
          written.map(({ body, target }) => [body, target]),
          recordsOf(readJson(file)).map(({ body, target }) => [body, target]),
          file,
        );
      }
    }
  },
);

function georeferenceOf(id) {
  const point = (resourceCoords, coordinates) => ({
    type: "Feature",
    properties: { resourceCoords },
    geometry: { type: "Point", coordinates },
  });
  // The points were placed on a copy of half the size.
  const selector = {
    type: "SvgSelector",
    value: '<svg width="600" height="450"><polygon points="0,0 600,0 600,450"/></svg>',
  };
  return {
    type: "Annotation",
    motivation: "georeferencing",
    target: { type: "SpecificResource", source: { id }, selector },
    body: {
      type: "FeatureCollection",
      features: [
        point([0, 0], [10, 0.01]),
        point([600, 0], [10.06, 0.01]),
        point([0, 100], [10, 0]),
      ],
    },
  };
}

test("a region on a georeferenced scan exports with its place", async (t) => {
  const cli = new Command(t);
  const file = await cli.addScan();
  await cli.postil(
    "import",
    cli.write("georeference.json", georeferenceOf("https://example.org/image")),
    "--onto",
    file,
  );
  const id = await cli.postil(
    "annotate",
    file,
    "--svg",
    '<line x1="200" y1="200" x2="1200" y2="0"/>',
  );
  assertNear(
    (await features(cli)).find((feature) => feature.id === id).geometry.coordinates,
    [
      [10.01, 0],
      [10.06, 0.01],
    ],
    1e-9,
  );
});

test("a sheet keeps its place when its master is linked to it", async (t) => {
  const cli = new Command(t);
  const [base, sheet] = ["https://example.org", "https://example.org/canvas/1"];
  const small = cli.write(
    "manifest.json",
    manifest(base, [{ body: image(`${base}/a.png`), width: 600, height: 450 }]),
  );
  await cli.postil("add", small);
  await cli.postil("import", cli.write("georeference.json", georeferenceOf(sheet)));
  const master = await cli.addScan();
  await cli.postil("link", master, sheet, "--manifest", small);
  await cli.postil("annotate", master, "--svg", '<line x1="200" y1="200" x2="1200" y2="0"/>');
  assertNear((await features(cli)).at(-1).geometry.coordinates.at(-1), [10.06, 0.01], 1e-6);
  await cli.postil(
    "convert",
    cli.write("again.json", await cli.postil("export", "--format", "georef")),
  );
});

test("places are imported from CSV as spreadsheets save it, and from GeoJSON", async (t) => {
  const cli = new Command(t);
  const feature = {
    type: "Feature",
    properties: { Name: "Café", Rent: "5" },
    geometry: { type: "Point", coordinates: [28.5, -26.25] },
  };
  const files = [
    'name,lat,lon,Rent\n"Café",-26.25,28.5,5\n',
    Buffer.from(
      "Rents of 1782\r\n\r\nNAME;Latitude;LONGITUDE;Rent\r\nCafé;-26,25;28,5;5\r\n;;;\r\n",
      "latin1",
    ),
    Buffer.from("\ufeffWKT\tTitle\tRent\nPOINT (28.5 -26.25)\tCafé\t5", "utf16le"),
    "sep=;\nName;Lat;Lng;Rent\nCafé;26°15′S;28°30′E;5",
    { type: "FeatureCollection", features: [feature] },
  ];
  for (const content of files) {
    cli.startAfresh();
    await cli.postil("import", cli.write("places.txt", content));
    const [{ geometry, properties }, ...more] = await features(cli);
    assert.deepEqual(
      [geometry, properties.Rent, await cli.texts(), more],
      [feature.geometry, "5", [["Café"]], []],
    );
  }
  const { status, stderr } = await cli.attempt(
    "import",
    cli.write("swapped.csv", "lat,lon\n1,2\n151.2,-33.9\n"),
  );
  assert.deepEqual([status, /line 3: The latitude 151.2 is past 90/.test(stderr)], [3, true]);
});

test("an MBTiles file becomes a layer of the world", async (t) => {
  const cli = new Command(t);
  const added = await cli.json("add", await inUtm(cli, "town.mbtiles", "-of", "MBTiles"));
  assert.deepEqual(
    added.map(({ kind }) => kind),
    ["map"],
  );
});

test("every tile file in the corpus becomes a layer of the world", withCorpus, async (t) => {
  const cli = new Command(t);
  const added = await cli.json("add", ...corpusFiles("images/tiles", /tiles$/));
  assert.deepEqual(
    added.map(({ kind }) => kind),
    ["map"],
  );
});
