// Every record in the corpus goes in through SQLite and comes out as it was.
import assert from "node:assert/strict";
import { test } from "node:test";
import { withCorpus } from "../support/workspace.mjs";
import {
  assertMeetsW3c,
  Command,
  corpusFiles,
  differences,
  ownRecordFiles,
  readJson,
  recordsOf,
} from "./command.mjs";

const NOTE = /^\/(body|bodies|bodyValue|resource|text)(\/|$)/;
const MODIFIED = /^\/(modified|updated|target\/updated|dcterms:modified|http:.*\/modified)$/;

function formatOf(record) {
  if (record["@context"] === "http://www.w3.org/ns/anno/jsonld") return "b2note";
  if (record.on) return "iiif2";
  if (record.bodies && !record["@context"]) return "annotorious";
  return record["@context"] || record.type ? "w3c" : "annotator";
}

/** The only differences allowed are the repairs that make a record an annotation. */
function unrepaired(record, exported) {
  const mayRepair = {
    "/@context": !record["@context"],
    "/type": !record.type,
    "/id": !/^\w+:\S*$/.test(record.id),
  };
  return differences(record, exported).filter((path) => !mayRepair[path]);
}

const FOLDERS = [
  "w3c/examples",
  "w3c/implementations",
  "annotorious",
  "mirador",
  "annotator",
  "b2note",
  "iiif/annotation-lists-v2",
];

async function assertComeBack(t, files) {
  const cli = new Command(t);
  for (const file of files) {
    const records = recordsOf(readJson(file));
    if (records.length === 0) continue;
    const format = formatOf(records[0]);
    cli.startAfresh();
    await cli.postil("import", file);
    const again = await cli.json("import", file);
    const exported = await cli.exported(format);
    assert.deepEqual([again.unchanged, exported.length], [records.length, records.length], file);
    records.forEach((record, n) => assert.deepEqual(unrepaired(record, exported[n]), [], file));

    const model = JSON.parse(await cli.postil("convert", file, "--format", "annotorious"));
    const hadNote = (n) =>
      model[n].bodies.some(({ value, purpose }) => value && purpose !== "tagging");
    // In B2NOTE a note beside a tag is a record of its own.
    const chosen = [...model.keys()].filter((n) => format !== "b2note" || hadNote(n)).slice(0, 6);
    const ids = chosen.map((n) => model[n].id);
    for (const id of ids) await cli.postil("edit", id, "--text", "A new note");
    const edited = await cli.exported(format);
    chosen.forEach((n) => {
      const changed = differences(exported[n], edited[n]).filter((path) => !MODIFIED.test(path));
      assert.deepEqual(
        changed.filter((path) => !NOTE.test(path)),
        [],
        file,
      );
      const words = changed.filter((path) => !path.endsWith("/modified"));
      assert.ok(!hadNote(n) || words.length === 1, `${file}: ${changed}`);
    });
    assert.equal(JSON.stringify(edited).split("A new note").length - 1, ids.length, file);
  }
}

test("a record of each format comes back unharmed, before and after an edit", (t) =>
  assertComeBack(t, ownRecordFiles()));

for (const folder of FOLDERS) {
  test(`${folder} comes back unharmed, before and after an edit`, withCorpus, (t) =>
    assertComeBack(t, corpusFiles(folder, /(?<!schema)\.json$/)),
  );
}

test("a record of each format is written as a W3C annotation with its note", async (t) => {
  const cli = new Command(t);
  await cli.postil("import", ...ownRecordFiles());
  const exported = await cli.exported();
  assert.deepEqual(
    exported.map(({ type }) => type),
    ownRecordFiles().map(() => "Annotation"),
  );
  for (const { body } of exported) assert.match(JSON.stringify(body), /the seal/);
  await assertMeetsW3c(t, exported);
});

test("other formats' records are written as valid W3C annotations", withCorpus, async (t) => {
  const cli = new Command(t);
  const folders = ["annotator", "b2note", "mirador/mirador2"];
  const files = folders.flatMap((folder) => corpusFiles(folder, /(?<!schema)\.json$/));
  await cli.postil("import", ...files, ...corpusFiles("annotorious", /core\.json$/));
  await assertMeetsW3c(t, await cli.exported());
});

test("B2NOTE's seven target inputs are annotations without a body", async (t) => {
  const cli = new Command(t);
  const [pid, source] = ["https://example.org/record", "https://example.org/file.png"];
  const svgSelector = '<svg><rect x="10%" y="20%" width="5%" height="5%" /></svg>';
  const range = { type: "CellRange", startRow: 2, endRow: 3, startColumn: 1, endColumn: 2 };
  const inputs = [
    { type: "PageTarget", pid, pidName: "A record" },
    { type: "LinkTarget", pid, source },
    {
      type: "TextSelectionTarget",
      pid,
      xPath: "/p",
      startOffset: 2,
      endOffset: "6",
      selectedText: "seal",
    },
    { type: "ImageRegionTarget", pid: source, svgSelector },
    { type: "ImageRegionOnPageTarget", pid, source, svgSelector },
    { type: "TableTarget", pid, sheet: "Rents", range },
    { type: "PdfTarget", pid, pageNumber: 2, svgSelector },
  ];
  await cli.postil("import", cli.write("inputs.json", inputs));
  assert.deepEqual(await cli.exported("b2note"), inputs);
  const model = await cli.annotations();
  assert.deepEqual(
    model.flatMap(({ bodies }) => bodies),
    [],
  );
  assert.deepEqual(
    model.map(({ target }) => [target.source, target.selector?.type]),
    [
      [pid, undefined],
      [source, undefined],
      [pid, "PASSAGE"],
      [source, "RECTANGLE"],
      [source, "RECTANGLE"],
      [pid, "CELLS"],
      [pid, "RECTANGLE"],
    ],
  );
  await cli.postil("edit", model[6].id, "--tag", "plan");
  const { target, body } = (await cli.exported("b2note"))[6];
  assert.deepEqual(target.selector, {
    type: "PdfSelector",
    pageNumber: 2,
    selector: { type: "SvgSelector", value: svgSelector },
  });
  assert.deepEqual(body, { type: "TextualBody", value: "plan", purpose: "tagging" });
});
