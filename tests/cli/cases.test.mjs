// The inputs of ../shared/cases, each with its right value.
import assert from "node:assert/strict";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { assertQuarters, nameOfColour } from "../support/quarters.mjs";
import { serveFolder } from "../support/servers.mjs";
import { assertNear, shared, withCorpus } from "../support/workspace.mjs";
import { Command, readJson } from "./command.mjs";

/** `check` gets the command line in a copy of the case's folder, and the address at which that is served. */
function testCase(name, check, intercept = () => false) {
  test(name, withCorpus, async (t) => {
    const cli = new Command(t);
    cpSync(shared(`cases/${name}`), cli.folder, { recursive: true });
    const { url } = await serveFolder(cli, (request, response) =>
      intercept(request.url, response, cli),
    );
    for (const file of readdirSync(cli.folder, { recursive: true }).filter((file) =>
      file.endsWith(".json"),
    )) {
      writeFileSync(
        cli.path(file),
        readFileSync(cli.path(file), "utf8").replaceAll("http://127.0.0.1:8765", url),
      );
    }
    await check(cli, url);
  });
}

/** Adds the case's manifest, and renders its canvas. */
async function shown(cli, url, ...options) {
  await cli.postil("add", `${url}/manifest.json`);
  return cli.rendered(`${url}/c1`, ...options);
}

async function published(cli, url, ...commands) {
  for (const command of [["add", `${url}/manifest.json`], ...commands])
    await cli.postil(...command);
  await cli.postil("publish", cli.path("site"), "--base-url", "https://example.org/s");
  return readJson(cli.path("site/test/manifest.json"));
}

const counts = async (cli) => (await cli.canvases()).map(({ annotations }) => annotations);
const sizes = (canvases) => canvases.map(({ width, height }) => `${width}x${height}`);
const greys = (picture) =>
  [...new Set(picture.data.filter((_, at) => at % 4 === 0))].sort((a, b) => a - b);
const extremes = (picture) => [greys(picture)[0], greys(picture).at(-1)];

for (const [name, count] of [
  ["annotation-page-next", 2],
  ["iiif-paged-annotations", 3],
  ["whole-page-fragment", 1],
]) {
  testCase(name, async (cli, url) => {
    await cli.postil("add", `${url}/manifest.json`);
    assert.deepEqual(await counts(cli), [count]);
  });
}

testCase("repeated-annotation-ids", async (cli) => {
  for (let times = 0; times < 2; times++)
    await cli.postil("--offline", "add", cli.path("manifest.json"));
  assert.deepEqual(await counts(cli), [2, 2, 2]);
});

testCase("canvas-resized-on-refresh", async (cli, url) => {
  cpSync(cli.path("old.json"), cli.path("m.json"));
  await cli.postil("add", `${url}/m.json`);
  const id = await cli.postil("annotate", `${url}/c1`, "--xywh", "120,200,50,50");
  cpSync(cli.path("new.json"), cli.path("m.json"));
  assert.match(await cli.remarks("add", `${url}/m.json`), /changed size/);
  assertQuarters(await cli.cropped(id), "yellow");
});

testCase("shared-canvas-id", async (cli, url) => {
  await cli.postil("add", `${url}/vol1.json`);
  const id = await cli.postil("annotate", "canvas-1", "--xywh", "10,10,50,50");
  for (const name of ["vol2", "vol1", "vol2"]) await cli.postil("add", `${url}/${name}.json`);
  assert.deepEqual(await cli.pages(), ["Volume 1 online 1", "Volume 2 online 0"]);
  assertQuarters(await cli.cropped(id), "red");
});

testCase("changed-file-used-silently", async (cli) => {
  const file = cli.write("p.png", readFileSync(cli.path("before.png")));
  const id = await cli.postil("annotate", file, "--xywh", "20,20,100,100");
  cpSync(cli.path("after.png"), file);
  await cli.refuses(/has changed/, "crop", id, "-o", cli.path("out.png"));
  await cli.postil("attach", file, file);
  assertQuarters(await cli.cropped(id), "red");
});

testCase("metadata-edit-strands-work", async (cli) => {
  for (const version of ["before.jpg", "after.jpg"]) {
    await cli.postil(
      "annotate",
      cli.write("p.jpg", readFileSync(cli.path(version))),
      "--text",
      version,
    );
  }
  assert.deepEqual(await cli.pages(), ["p.jpg ready 2"]);
});

testCase("twin-blank-pages", async (cli) => {
  await cli.postil("add", cli.path("book"));
  await cli.postil("annotate", cli.path("book/p4.png"), "--text", "blank");
  assert.deepEqual(await counts(cli), [0, 0, 0, 1, 0]);
});

testCase("mixed-zero-padding", async (cli) => {
  const labels = (await cli.json("add", cli.path("box"))).map(({ label }) =>
    label.replace(".png", ""),
  );
  assert.deepEqual(labels, ["p1", "p2", "p002b", "p3", "p10"]);
});

for (const [name, colours] of Object.entries({
  "iiif-image-segment": "green green yellow yellow",
  "iiif2-selector-asks-max": "green green yellow yellow",
  "iiif-detail-placement": "red green blue magenta",
  "iiif-painting-target": "red red red blue",
  "iiif-transparent-layer": "red green blue yellow",
})) {
  testCase(name, async (cli, url) => assertQuarters(await shown(cli, url), colours));
}

testCase(
  "iiif-info-id",
  async (cli, url) => assertQuarters(await shown(cli, url)),
  (path, response, cli) => {
    const moved = readdirSync(cli.path("store"), { recursive: true }).find((file) =>
      file.endsWith("info.json"),
    );
    return (
      path.endsWith("info.json") &&
      !path.startsWith("/store") &&
      response.writeHead(302, { location: `/store/${moved}` }).end()
    );
  },
);

testCase(
  "iiif-missing-403",
  async (cli, url) => assertQuarters(await shown(cli, url)),
  (path, response, cli) => !existsSync(cli.path(path)) && response.writeHead(403).end(),
);

testCase("iiif-tile-sets", async (cli, url) => {
  const [darkest, lightest] = extremes(await shown(cli, url));
  assert.ok(darkest < 30 && lightest > 225);
  await cli.postil("download", `${url}/manifest.json`);
  cli.env.XDG_CACHE_HOME = cli.path("another-cache");
  assert.deepEqual(extremes(await cli.rendered(`${url}/c1`, "--offline")), [darkest, lightest]);
});

testCase("level0-png-only", async (cli, url) => {
  await cli.postil("add", `${url}/s/info.json`);
  assertQuarters(await cli.rendered(`${url}/s`));
});

testCase("info-json-relative-id", async (cli, url) => {
  await cli.postil("tile", cli.path("a.png"), "-o", cli.path("tiles"));
  await cli.postil("add", `${url}/tiles/info.json`);
  assertQuarters(await cli.rendered(`${url}/tiles`));
});

testCase("iiif-tile-output", async (cli) => {
  assert.match(
    await cli.remarks("tile", cli.path("scan.png"), "-o", cli.path("out")),
    /--base-url/,
  );
  assert.ok(existsSync(cli.path("out/full/max/0/default.jpg")));
});

testCase("iiif-plain-text-metadata", async (cli, url) => {
  assert.match(JSON.stringify(await published(cli, url)), /"Letter of <illegible> to his son"/);
});

testCase("iiif-publish-ids", async (cli, url) => {
  await published(cli, url, ["annotate", `${url}/c1`, "--xywh", "1,1,20,20", "--text", "Hi"]);
  const [{ id }] = readJson(cli.path("site/test/annotations/1.json")).items;
  assert.match(id, /^https:\/\/example.org\/s\//);
  await cli.postil("edit", id, "--text", "Hello");
  assert.deepEqual(await cli.texts(), [["Hello"]]);
});

testCase("iiif-publish-rights", async (cli, url) => {
  const [site, given] = [await published(cli, url), readJson(cli.path("manifest.json"))];
  for (const key of ["rights", "provider", "viewingDirection"])
    assert.deepEqual(site[key], given[key]);
  for (const key of ["rights", "requiredStatement"])
    assert.deepEqual(site.items[0][key], given.items[0][key]);
  assert.deepEqual(site.structures[0].items, [{ id: site.items[0].id, type: "Canvas" }]);
});

testCase("iiif-publish-georeference", async (cli, url) => {
  const { items } = await published(cli, url, ["import", cli.path("georef.json")]);
  const { parseAnnotation } = await import("@allmaps/annotation");
  const [map] = parseAnnotation(readJson(cli.path("site/test/annotations/1.json")).items[0]);
  assert.deepEqual(
    [map.resource.id, map.resource.type, map.resource.width],
    [items[0].id, "Canvas", 400],
  );
  assert.ok(map.gcps.length >= 3);
});

testCase("iiif-recording-clip", async (cli, url) => {
  await cli.postil("add", `${url}/manifest.json`);
  const peaks = await cli.json("waveform", `${url}/c1`);
  assert.deepEqual([peaks.length, peaks.every((peak) => peak > 215)], [200, true]);
});

testCase("iiif-recording-start", async (cli, url) => {
  const { items } = await published(cli, url);
  assert.equal((await cli.json("waveform", `${url}/c1`)).length, 400);
  assert.deepEqual(
    items[0].items[0].items.map(({ target }) => target.split("#")[1]),
    ["t=0,2", "t=2,4"],
  );
});

testCase("cues-without-blank-line", async (cli) => {
  assert.equal(
    (await cli.json("import", cli.path("cues.vtt"), "--onto", cli.path("a.flac"))).added,
    2,
  );
});

testCase("foreign-json-taken-for-annotation", async (cli) => {
  await cli.postil("import", cli.path("transcript.json"), "--onto", cli.path("a.flac"));
  assert.deepEqual(await cli.geometries(), [
    { start: 0, end: 2 },
    { start: 2, end: 4 },
  ]);
  await cli.refuses(/format is unknown/, "import", cli.write("other.json", { text: "A mill." }));
});

for (const [name, file, expected] of [
  ["fax-aspect", "fax.tif", ["1728x2244"]],
  ["mov-pixel-aspect", "film.mov", ["1024x576"]],
  ["pdf-trailing-padding", "padded.pdf", ["600x900"]],
]) {
  testCase(name, async (cli) =>
    assert.deepEqual(sizes(await cli.json("add", cli.path(file))), expected),
  );
}

testCase("tiled-tiff-page-lost", async (cli) => {
  assert.deepEqual(sizes(await cli.json("add", cli.path("pages.tif"))), [
    "1754x2480",
    "1240x1754",
    "1754x2480",
  ]);
  const colours = async (width) => {
    const picture = await cli.rendered(cli.path("pages.tif#page=1"), "--width", width);
    return [0.3, 0.45, 0.55, 0.7].map((part) =>
      nameOfColour(picture.colourAt([part * width, part * picture.height])),
    );
  };
  assert.deepEqual(await colours(300), await colours(1754));
});

testCase("narrow-range-tiff", async (cli) => {
  await cli.postil("add", cli.path("ramp.tif"));
  const [darkest, lightest] = extremes(await cli.rendered(cli.path("ramp.tif")));
  assert.ok(darkest === 0 && lightest >= 254);
});

testCase("pdf-picture-undecodable", async (cli) => {
  await cli.postil("add", cli.path("scan.pdf"));
  assert.match(
    await cli.remarks("render", cli.path("scan.pdf"), "-o", cli.path("out.png")),
    /could not be decoded/,
  );
  assert.match((await cli.attempt("check")).stderr, /could not be decoded/);
});

testCase("pdf-scan-resolution", async (cli) => {
  const crop = await cli.cropped(
    await cli.postil("annotate", cli.path("scan.pdf"), "--xywh", "100,100,200,200"),
  );
  assert.deepEqual(
    [sizes([...(await cli.canvases()), crop]), greys(crop)],
    [
      ["600x600", "400x400"],
      [0, 255],
    ],
  );
});

testCase("raw-photo-thumbnail", (cli) => cli.refuses(/camera RAW/, "add", cli.path("photo.dng")));

testCase("svg-linked-image", async (cli) => {
  assert.match(
    await cli.remarks("add", cli.path("overlay.svg")),
    /links to pictures in other files/,
  );
});

testCase("second-sound-track", async (cli) => {
  await cli.postil("add", cli.path("film.mov"));
  const peaks = await cli.json("waveform", cli.path("film.mov"));
  assert.deepEqual(
    [100, 225, 300].map((at) => peaks[at] > 100),
    [false, true, false],
  );
});

testCase("wav-header-sizes", async (cli) => {
  const files = ["unclosed", "short", "cut"].map((name) => cli.path(`${name}.wav`));
  assert.match(
    await cli.remarks("add", ...files),
    /has no true length[^]*claims 40.0 s, and it has 4.0 s/,
  );
  assert.deepEqual(
    (await cli.canvases()).map(({ duration }) => duration),
    [4, 4, 4],
  );
  for (const file of files)
    assert.equal(
      (await cli.json("waveform", file)).findIndex((peak) => peak > 100),
      200,
    );
});

testCase("georef-service-no-selector", async (cli, url) => {
  await cli.postil("add", `${url}/manifest.json`);
  await cli.postil("import", cli.path("georef.json"));
  const id = await cli.postil("annotate", `${url}/c1`, "--xywh", "400,300,1,1");
  const { features } = JSON.parse(await cli.postil("export", "--format", "geojson"));
  const [corner] = features.find((feature) => feature.id === id).geometry.coordinates[0];
  assertNear(corner, [4.02, 52.015], 1e-4);
});

testCase("georef-image-api-selector", (cli) =>
  cli.refuses(/ImageApiSelector, which Postil does not support/, "import", cli.path("georef.json")),
);
