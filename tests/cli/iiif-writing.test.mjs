// What `publish`, `tile` and `export --format iiif` write, and the links that name a manifest.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { assertQuarters, painted, quarters } from "../support/quarters.mjs";
import { serveFolder } from "../support/servers.mjs";
import { run } from "../support/workspace.mjs";
import { Command, readJson, SHAPES } from "./command.mjs";

const SELECTORS = /^(Fragment|Svg|TextQuote|TextPosition|Range|XPath)Selector$/;

/** The rules of Presentation 3 that the W3C model lacks. */
function assertFollowsIiif(value, key = "") {
  if (typeof value === "string" && ["id", "source", "target"].includes(key))
    assert.match(value, /^https?:/);
  if (key === "label")
    assert.ok(Object.values(value).every(Array.isArray), "a label is a language map");
  if (key === "selector") [value].flat().forEach(({ type }) => assert.match(type, SELECTORS));
  if (key === "@context")
    [value].flat().forEach((context) => assert.equal(typeof context, "string"));
  if (!value || typeof value !== "object") return;
  if (value.id) assert.ok(value.type, `${value.id} has no type`);
  for (const [name, member] of Object.entries(value))
    assertFollowsIiif(member, Array.isArray(value) ? key : name);
}

test("a IIIF export has only web addresses, and comes back under the project's own ids", async (t) => {
  const cli = new Command(t);
  const scan = await cli.addScan();
  await cli.postil(
    "vocabulary",
    "add",
    cli.write("terms.csv", "iri,label\nhttp://example.org/seal,Seal\n"),
  );
  for (const shape of Object.values(SHAPES))
    await cli.postil("annotate", scan, ...shape, "--term", "Seal");
  await cli.postil(
    "reply",
    await cli.postil("annotate", "world", "--wkt", "POINT(4 52)"),
    "--text",
    "Here",
  );
  await cli.postil("export", "--format", "iiif", "-o", cli.path("page.json"));
  const [page, before] = [readJson(cli.path("page.json")), await cli.exported("annotorious")];
  assertFollowsIiif(page);
  assert.equal((await cli.json("import", cli.path("page.json"))).unchanged, before.length);
  await cli.postil("edit", page.items[0].id, "--tag", "mine");
  cli.startAfresh();
  await cli.postil("add", scan);
  assert.equal((await cli.json("import", cli.path("page.json"))).placeholders, 0);
  const outline = (all) =>
    all.map(({ id, target, bodies }) => [id, target.selector, bodies.map(({ value }) => value)]);
  assert.deepEqual(outline(await cli.exported("annotorious")), outline(before));
});

test("a published manifest keeps languages, choices, layers and ranges, and says what it leaves out", async (t) => {
  const cli = new Command(t);
  const { url } = await serveFolder(cli);
  cli.write("a.png", quarters(80, 60));
  cli.write("b.png", quarters(80, 60, Array(4).fill("blue")));
  cli.write(
    "over.png",
    painted(80, 60, (x, y) => [230, 20, 230, x > 40 && y > 30 ? 255 : 0]),
  );
  const image = (name, more) => ({ "@id": name, "@type": "dctypes:Image", ...more });
  const choice = {
    "@type": "oa:Choice",
    default: image("a.png", { label: "Daylight", attribution: "The photographer" }),
    item: image("b.png", { label: "Ultraviolet" }),
  };
  cli.write("manifest.json", {
    "@id": `${url}/manifest.json`,
    "@type": "sc:Manifest",
    label: [
      { "@value": "Deed", "@language": "en" },
      { "@value": "Urkunde", "@language": "de" },
    ],
    license: ["https://creativecommons.org/licenses/by/4.0/", "https://example.org/terms"],
    service: { "@id": `${url}/search` },
    sequences: [
      {
        viewingDirection: "bottom-to-top",
        viewingHint: "paged",
        canvases: [
          {
            "@id": `${url}/c1`,
            "@type": "sc:Canvas",
            width: 80,
            height: 60,
            images: [choice, image("over.png")].map((resource) => ({ resource, on: `${url}/c1` })),
          },
        ],
      },
    ],
    structures: [
      {
        "@id": `${url}/r1`,
        "@type": "sc:Range",
        label: "Seal",
        canvases: [`${url}/c1#xywh=pixel:1,2,3,4`],
      },
    ],
  });
  await cli.postil("add", `${url}/manifest.json`);
  assert.match(
    await cli.remarks("publish", cli.path("site"), "--base-url", `${url}/site`),
    /left out: service/,
  );
  const site = readJson(cli.path("site/deed/manifest.json"));
  assertFollowsIiif(site);
  assert.deepEqual(
    [site.label, site.rights, site.metadata[0].value, site.viewingDirection, site.behavior],
    [
      { en: ["Deed"], de: ["Urkunde"] },
      "http://creativecommons.org/licenses/by/4.0/",
      { none: ["https://example.org/terms"] },
      "bottom-to-top",
      ["paged"],
    ],
  );
  const [canvas] = site.items;
  const options = canvas.items[0].items[0].body.items;
  assert.deepEqual(
    options.map(({ label }) => label.none[0]),
    ["Daylight", "Ultraviolet"],
  );
  assert.deepEqual(options[0].requiredStatement.value, { none: ["The photographer"] });
  assert.equal(site.structures[0].items[0].id, `${canvas.id}#xywh=1,2,3,4`);
  await cli.postil("add", site.id);
  assertQuarters(await cli.rendered(canvas.id), "red green blue magenta");
});

test("a recording is published with its notes, and adding the site leaves the originals alone", async (t) => {
  const cli = new Command(t);
  const [{ url }, file] = [await serveFolder(cli), cli.write("talks/talk.flac", "")];
  await run("ffmpeg", ["-v", "error", "-y", "-f", "lavfi", "-i", "sine=440:d=2", file]);
  await cli.postil("annotate", file, "--time", "0.5,1", "--text", "A bell");
  await cli.postil("annotate", "world", "--wkt", "POINT(4 52)");
  assert.match(
    await cli.remarks("publish", cli.path("site"), "--base-url", `${url}/site`),
    /world map are not published/,
  );
  const site = readJson(cli.path("site/talks/manifest.json"));
  [site, readJson(cli.path("site/talks/annotations/1.json"))].forEach((part) =>
    assertFollowsIiif(part),
  );
  const { body } = site.items[0].items[0].items[0];
  assert.deepEqual([site.items[0].duration, body.type, body.format], [2, "Sound", "audio/flac"]);
  assert.deepEqual(readFileSync(cli.path(body.id.replace(url, ""))), readFileSync(file));
  await cli.postil("add", site.id);
  assert.deepEqual(await cli.pages(), [
    "talk.flac ready 1",
    "World map ready 1",
    "talk.flac online 1",
  ]);
});

test("a large picture's service has a whole picture within the limit that it states", async (t) => {
  const cli = new Command(t);
  await cli.postil("tile", cli.write("wide.png", quarters(2400, 200)), "-o", cli.path("tiles"));
  await run("vips", ["copy", cli.path("tiles/full/max/0/default.jpg"), cli.path("max.png")]);
  assert.match((await run("vipsheader", [cli.path("max.png")])).stdout, /1200x100/);
  assert.equal(readJson(cli.path("tiles/info.json")).maxWidth, 1200);
});

test("a viewer's link adds the manifest that it names, and lists its canvas first", async (t) => {
  const cli = new Command(t);
  const { url } = await serveFolder(cli);
  const id = `${url}/manifest.json`;
  cli.write("manifest.json", {
    id,
    type: "Manifest",
    items: [1, 2].map((n) => ({ id: `${url}/c${n}`, type: "Canvas", width: 9, height: 9 })),
  });
  const state = {
    type: "Annotation",
    motivation: "contentState",
    target: { id: `${url}/c2`, type: "Canvas", partOf: [{ id, type: "Manifest" }] },
  };
  cli.write("state.json", state);
  const encoded = Buffer.from(encodeURIComponent(JSON.stringify(state))).toString("base64url");
  const links = [
    [`manifest=${encodeURIComponent(id)}`, 1],
    [`iiif-content=${id}`, 1],
    [`iiif-content=${encoded}`, 2],
    [`iiif-content=${url}/state.json`, 2],
  ];
  for (const [query, first] of links) {
    const pages = await cli.json("add", `${url}/viewer?${query}`);
    assert.deepEqual([pages.length, pages[0].id], [2, `${url}/c${first}`]);
  }
});
