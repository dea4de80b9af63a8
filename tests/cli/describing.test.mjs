// Descriptions: set by hand, inherited, taken from files, searched, cited and published.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";
import { python, writeArchive } from "../support/archive.mjs";
import { quarters } from "../support/quarters.mjs";
import { corpus, withCorpus } from "../support/workspace.mjs";
import { Command, readJson } from "./command.mjs";

const PAGE = "Box 1/Folder 2/IMG_2.png";

async function withArchive(t) {
  const cli = new Command(t);
  await cli.postil("add", writeArchive(cli));
  return cli;
}

const set = (...values) => values.flatMap((value) => ["--set", value]);

test("a description is inherited, searched, cited and published", async (t) => {
  const cli = await withArchive(t);
  await cli.postil("describe", "Estate", ...set("repository=County Record Office", "date=1700s"));
  await cli.postil("describe", "Box 1", ...set("shelfmark=MS 12", "Binding=<b>vellum</b>"));
  await cli.postil("describe", PAGE, ...set("date=before 3 May 1801", "title=Lease of the mill"));
  assert.deepEqual(await cli.json("describe", PAGE), {
    repository: "County Record Office",
    shelfmark: "MS 12",
    Binding: "<b>vellum</b>",
    date: "before 3 May 1801",
    title: "Lease of the mill",
  });
  assert.equal(
    await cli.postil("cite", PAGE),
    "“Lease of the mill”, before 3 May 1801. County Record Office, MS 12, Estate / Box 1 / Folder 2 / IMG_2.png, p. 2.",
  );
  const hits = await cli.json("search", "VELLUM", "--in", "descriptions");
  assert.deepEqual(
    hits.map(({ path }) => path),
    ["Estate / Box 1"],
  );

  await cli.postil("publish", cli.path("site"), "--base-url", "https://example.org/site");
  const published = readdirSync(cli.path("site"), { recursive: true })
    .filter((name) => name.endsWith("manifest.json"))
    .map((name) => JSON.stringify(readJson(cli.path(`site/${name}`))));
  const having = (text) => published.filter((manifest) => manifest.includes(text)).length;
  assert.deepEqual(["County Record", "MS 12", "Lease of the mill"].map(having), [4, 3, 1]);
  assert.equal(having("<b>vellum"), 0, "a viewer would take it for markup");

  await cli.postil("undo");
  assert.equal((await cli.json("describe", PAGE)).date, "1700s");
});

test("a spreadsheet is previewed, matched by path, and leaves namesakes alone", async (t) => {
  const cli = await withArchive(t);
  const lines = [
    "List of the estate's papers;;",
    "File name;Title;Date",
    "Box 1\\Folder 2\\img_2.PNG;Bail à ferme;c. 1782",
    "IMG_10.png;Which one?;",
    "IMG_99.png;Lost;",
  ];
  const sheet = cli.write("list.csv", Buffer.from(lines.join("\r\n"), "latin1"));
  const preview = await cli.attempt("--json", "describe", "--from", sheet, "--dry-run");
  const { rows, matched, problems } = JSON.parse(preview.stdout);
  assert.deepEqual([rows, matched.length, problems.length], [3, 1, 2]);
  assert.deepEqual(await cli.json("describe", PAGE), {});
  await cli.attempt("describe", "--from", sheet);
  assert.deepEqual(await cli.json("describe", PAGE), { title: "Bail à ferme", date: "c. 1782" });
  assert.deepEqual(await cli.json("search", "which", "--in", "descriptions"), []);
});

test("a workbook's box and folder columns find the folder, and its dates stay dates", async (t) => {
  const cli = await withArchive(t);
  python(
    `import datetime, openpyxl
book = openpyxl.Workbook()
for row in [["Box", "Folder", "Reference code", "Date"], [2, 1, "D/12", datetime.date(1921, 5, 3)]]:
    book.active.append(row)
result = book.save(args[0])`,
    cli.path("list.xlsx"),
  );
  await cli.postil("describe", "--from", cli.path("list.xlsx"));
  assert.deepEqual(await cli.json("describe", "Box 2/Folder 1"), {
    identifier: "D/12",
    date: "1921-05-03",
    Box: "2",
    Folder: "1",
  });
  assert.deepEqual(await cli.json("describe", "Box 1/Folder 1"), {});
});

test("real finding aids give their counts, and describe what they name", withCorpus, async (t) => {
  const cli = await withArchive(t);
  cli.write("more/herder_geschichte03_1787_0007_800px.jpg", quarters(50, 50));
  cli.write("more/IT-1.png", quarters(52, 50));
  await cli.postil("add", cli.path("more"));
  const read = async (file) =>
    JSON.parse((await cli.attempt("--json", "describe", "--from", corpus(file))).stdout);
  // The whole collection is a row too.
  assert.equal((await read("ead/ead2002-archivesspace.xml")).rows, 6 + 1);
  assert.equal((await read("ead/ead3-ncsu.xml")).rows, 43 + 1);
  assert.equal((await read("ead/atom-isad.csv")).rows, 2);
  await read("mets/dta-herder.xml");
  const titleOf = async (name) => (await cli.json("describe", name)).title;
  assert.match(await titleOf("herder_geschichte03_1787_0007_800px.jpg"), /Ideen zur Philosophie/);
  assert.ok(await titleOf("IT-1.png"));
  assert.equal(await titleOf("Box 2"), undefined);
});
