// Other people's programs judge what Postil reads and writes.
import assert from "node:assert/strict";
import { test } from "node:test";
import jsonld from "jsonld";
import { chromium } from "playwright-core";
import { assertNear, corpus, root, withCorpus } from "../support/workspace.mjs";
import { Command, corpusFiles, ownRecordFiles, readJson, recordsOf, SHAPES } from "./command.mjs";

async function blankPage(cli) {
  const executablePath = process.env.CHROMIUM ?? "/usr/bin/chromium";
  const browser = await chromium.launch({ executablePath });
  cli.atEnd(() => browser.close());
  return browser.newPage();
}

test("Annotorious reads Postil's rectangles and polygons with the same geometry", async (t) => {
  const cli = new Command(t);
  const file = await cli.addScan();
  for (const name of ["rectangle", "polygon", "holed"])
    await cli.postil("annotate", file, ...SHAPES[name]);
  const page = await blankPage(cli);
  await page.addScriptTag({
    path: `${root}/tests/node_modules/@annotorious/annotorious/dist/annotorious.js`,
  });
  const read = await page.evaluate(
    (all) =>
      all.map((one) => globalThis.Annotorious.parseW3CImageAnnotation(one).parsed.target.selector),
    await cli.exported(),
  );
  delete read[0].geometry.rot;
  assert.deepEqual(
    read,
    (await cli.annotations()).map(({ target }) => target.selector),
  );
});

/** What a browser measures for a record's SVG, or else what its fragment or geometry says. */
function measure(record) {
  const strings = [];
  JSON.stringify(record.on ?? record.target, (_, value) => (strings.push(value), value));
  const svg = strings.find((text) => typeof text === "string" && text.startsWith("<"));
  if (svg) {
    const { body } = globalThis.document;
    body.innerHTML = `<svg><g>${svg.replace(/<\/?svg[^>]*>/g, "")}</g></svg>`;
    const { x, y, width, height } = body.querySelector("g").getBBox();
    return [x, y, x + width, y + height];
  }
  const numbers = /xywh=(?:pixel:)?([-\d.,]+)/.exec(JSON.stringify(strings))?.[1];
  const [x, y, w, h] = numbers?.split(",").map(Number) ?? [];
  return numbers && [x, y, x + w, y + h];
}

/** Gives the number of regions that it has checked. */
async function assertBoundsAsMeasured(t, files) {
  const cli = new Command(t);
  const page = await blankPage(cli);
  let checked = 0;
  for (const file of files) {
    const records = recordsOf(readJson(file));
    if (records.length === 0) continue;
    // Through W3C, so that Annotorious's own files are not simply handed back.
    const w3c = cli.write("w3c.json", await cli.postil("convert", file, "--format", "w3c"));
    const read = JSON.parse(await cli.postil("convert", w3c, "--format", "annotorious"));
    const expected = await page.evaluate(`${JSON.stringify(records)}.map(${measure})`);
    records.forEach((record, n) => {
      const given = record.target?.selector?.geometry;
      if (!expected[n] && !given) return;
      const { minX, minY, maxX, maxY } = read[n].target.selector.geometry.bounds;
      // The bounds in Annotorious's own files are a drag behind their geometry.
      const stated = given && [
        given.bounds.minX,
        given.bounds.minY,
        given.bounds.maxX,
        given.bounds.maxY,
      ];
      assertNear(
        [minX, minY, maxX, maxY],
        expected[n] ?? stated,
        given ? 1.2 : 0.01,
        `${file} ${n}`,
      );
      checked++;
    });
  }
  return checked;
}

test("a region in each format has the bounds that a browser measures", async (t) => {
  assert.equal(
    await assertBoundsAsMeasured(t, ownRecordFiles(/^(annotorious|mirador|iiif2|w3c)/)),
    4,
  );
});

test("every region in the corpus has the bounds that a browser measures", withCorpus, async (t) => {
  const files = ["annotorious", "mirador", "iiif/annotation-lists-v2"].flatMap((one) =>
    corpusFiles(one),
  );
  const checked = await assertBoundsAsMeasured(t, files);
  assert.ok(checked > 700, `only ${checked} regions`);
});

test("what Postil makes survives JSON-LD expansion and compaction", withCorpus, async (t) => {
  const cli = new Command(t);
  const file = await cli.addScan();
  for (const selector of Object.values(SHAPES)) {
    await cli.postil(
      "--author",
      "Reader",
      "annotate",
      file,
      ...selector,
      "--text",
      "Note",
      "--tag",
      "seal",
    );
  }
  const bodies = [
    { purpose: "transcribing", value: "Know all men" },
    { purpose: "linking", source: "https://example.org/catalogue" },
  ];
  const selectors = [
    { type: "POINT", geometry: { x: 5, y: 6 } },
    { type: "PLACE", geometry: { wkt: "POINT(28 -26)" } },
    { type: "TIME", geometry: { start: 1.5, end: 3 } },
  ];
  const more = selectors.map((selector) => ({ bodies, target: { selector } }));
  await cli.postil("import", cli.write("more.json", more), "--onto", file);
  const document = readJson(corpus("w3c/context/anno.jsonld"));
  const options = {
    documentLoader: async (documentUrl) => ({ documentUrl, document }),
    safe: true,
  };
  for (const annotation of await cli.exported()) {
    const expanded = await jsonld.expand(annotation, options);
    assert.deepEqual(await jsonld.compact(expanded, annotation["@context"], options), annotation);
  }
});
