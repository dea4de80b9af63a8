import assert from "node:assert/strict";
import { test } from "node:test";
import { scan } from "../support/pictures.mjs";
import { Command } from "./command.mjs";

const CANVAS = "https://example.org/canvas/1";

const note = (name, value, more = {}) => ({
  "@context": "http://www.w3.org/ns/anno.jsonld",
  id: `https://example.org/${name}`,
  type: "Annotation",
  body: [{ type: "TextualBody", value }],
  target: `${CANVAS}#xywh=1,2,3,4`,
  ...more,
});

test("every container gives its annotations once", async (t) => {
  const cli = new Command(t);
  const items = [note("a", "one"), note("b", "two")];
  const containers = [
    items,
    items.map((item) => JSON.stringify(item)).join("\r\n"),
    { type: "AnnotationPage", items },
    { type: "AnnotationCollection", first: { items: [items[0]], next: { items: [items[1]] } } },
    { total: 2, first: { items }, resources: items },
    { total: 2, resources: items },
  ];
  for (const container of containers) {
    const converted = await cli.postil(
      "convert",
      cli.write("in.json", container),
      "--format",
      "w3c",
    );
    assert.deepEqual(JSON.parse(converted).first.items, items);
  }
});

test("encodings and line ends make no difference", async (t) => {
  const cli = new Command(t);
  const text = JSON.stringify([note("a", "Société café")], null, 2);
  const wide = Buffer.from(`\ufeff${text}`, "utf16le");
  const saved = [
    `\ufeff${text}`,
    text.replaceAll("\n", "\r\n"),
    wide,
    wide.subarray(2),
    Buffer.from(wide).swap16(),
    Buffer.from(text, "latin1"),
  ];
  for (const content of saved) {
    cli.startAfresh();
    await cli.postil("import", cli.write("in.json", content));
    assert.deepEqual(await cli.exported(), JSON.parse(text));
  }
});

test("a bad record is reported by its place, and the rest are imported", async (t) => {
  const cli = new Command(t);
  const line = (name) => JSON.stringify(note(name, name));
  const lines = [line("a"), line("b").slice(0, 70), '{"type":"Annotation"}', "words", line("c")];
  const { status, stderr } = await cli.attempt("import", cli.write("in.jsonl", lines.join("\n")));
  assert.equal(status, 3);
  assert.match(stderr, /in\.jsonl, record 2, line 2: The line ends before/);
  assert.match(stderr, /record 3, line 3: .*no target/);
  assert.match(stderr, /record 4, line 4: The line is not JSON/);
  const cut = await cli.attempt(
    "import",
    cli.write("cut.json", `{"items":[${line("d")},${line("e").slice(0, 70)}`),
  );
  assert.equal(cut.status, 3);
  assert.deepEqual((await cli.texts()).flat(), ["a", "c", "d"]);
});

test("deep nesting and entity expansion are refused", async (t) => {
  const cli = new Command(t);
  for (const deep of [
    "[".repeat(10000) + "]".repeat(10000),
    `{"target":${"[".repeat(10000)}${"]".repeat(10000)}}`,
  ]) {
    await cli.refuses(/nested more than 100 deep/, "import", cli.write("deep.json", deep));
  }
  const value = '<!DOCTYPE svg [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><svg><rect id="&b;"/></svg>';
  const target = { source: CANVAS, selector: { type: "SvgSelector", value } };
  await cli.refuses(/entities/, "import", cli.write("bomb.json", note("a", "x", { target })));
  assert.deepEqual(await cli.exported(), []);
});

test("a changed record is a new revision, and never replaces a local edit", async (t) => {
  const cli = new Command(t);
  const importing = (...args) => cli.attempt("import", cli.write("in.json", note("a", ...args)));
  const id = note("a").id;
  await importing("first");
  await importing("second");
  await cli.postil("edit", id, "--tag", "mine");
  await importing("third");
  assert.deepEqual(await cli.texts(), [["third", "mine"]]);
  await cli.postil("edit", id, "--text", "my own");
  assert.equal((await importing("third")).status, 0);
  assert.equal((await importing("fourth")).status, 3);
  assert.deepEqual(await cli.texts(), [["my own", "mine"]]);
  assert.deepEqual(
    (await cli.json("conflicts")).map(({ theirs }) => theirs.summary),
    ["fourth"],
  );
  await cli.postil("resolve", id, "--keep", "both");
  assert.deepEqual(
    (await cli.texts()).map(([text]) => text),
    ["fourth", "my own"],
  );
  assert.equal((await importing("fourth")).status, 0);
});

test("the project's own exports, however old, change nothing", async (t) => {
  const cli = new Command(t);
  const id = await cli.postil(
    "annotate",
    await cli.addScan(),
    "--xywh",
    "1,2,3,4",
    "--text",
    "old",
  );
  const formats = ["w3c", "iiif", "iiif2", "annotorious", "annotator", "b2note"];
  for (const format of formats)
    await cli.postil("export", "--format", format, "-o", cli.path(format));
  await cli.postil("edit", id, "--text", "new");
  const report = await cli.json("import", ...formats.map((format) => cli.path(format)));
  assert.equal(report.unchanged, formats.length);
  assert.deepEqual(await cli.texts(), [["new"]]);
});

test("two records with one id are both kept", async (t) => {
  const cli = new Command(t);
  const records = [note("a", "one"), note("a", "two")];
  for (let times = 0; times < 2; times++) await cli.postil("import", cli.write("in.json", records));
  assert.deepEqual(await cli.exported(), records);
});

test("a placeholder is attached to a file, and each step can be undone", async (t) => {
  const cli = new Command(t);
  const record = note("a", "x", { target: `${CANVAS}#xywh=percent:25,25,50,50` });
  await cli.postil("import", cli.write("in.json", [record, note("b", "y")]));
  const counts = async () =>
    (await cli.canvases()).map(({ kind, annotations }) => [kind, annotations]);
  assert.deepEqual(await counts(), [["unknown", 2]]);
  await cli.postil("attach", CANVAS, cli.write("scan.png", scan()));
  assert.deepEqual(await counts(), [["image", 2]]);
  const { bounds } = (await cli.annotations())[0].target.selector.geometry;
  assert.deepEqual(bounds, { minX: 300, minY: 225, maxX: 900, maxY: 675 });
  assert.deepEqual((await cli.exported())[0], record);
  await cli.postil("undo");
  assert.deepEqual(await counts(), [
    ["image", 0],
    ["unknown", 2],
  ]);
  await cli.postil("undo");
  assert.deepEqual(await counts(), [["image", 0]]);
});

test("a new shape leaves no stale copy in mirador-annotation-editor's data", async (t) => {
  const cli = new Command(t);
  const svg = '<svg><path d="M 5 5 L 50 5 L 50 50 Z"/></svg>';
  const maeData = { templateType: "text", target: { svg, drawingState: '{"shapes":[{"x":5}]}' } };
  await cli.postil("import", cli.write("in.json", note("a", "x", { target: CANVAS, maeData })));
  await cli.postil("edit", note("a").id, "--svg", '<polygon points="1,1 9,1 9,9"/>');
  const [edited] = await cli.exported();
  assert.match(edited.target.selector.value, /M 1,1 L 9,1 L 9,9 Z/);
  assert.equal(edited.maeData.target.svg, edited.target.selector.value);
  assert.deepEqual(JSON.parse(edited.maeData.target.drawingState).shapes, []);
});

test("CSV keeps formulas as text, and a format says what it could not carry", async (t) => {
  const cli = new Command(t);
  const ellipse = ["--svg", '<circle cx="9" cy="9" r="5"/>'];
  await cli.postil(
    "annotate",
    await cli.addScan(),
    ...ellipse,
    "--text",
    '=1+1, "é"',
    "--tag",
    "@home",
  );
  const { stdout } = await cli.attempt("export", "--format", "csv");
  assert.ok(stdout.startsWith("\ufeffid,canvas,") && stdout.endsWith("\r\n"));
  assert.ok(stdout.includes(`,"'=1+1, ""é""",,'@home,`));
  const { stderr } = await cli.attempt("export", "--format", "annotator");
  assert.match(stderr, /its shape becomes a polygon/);
});
