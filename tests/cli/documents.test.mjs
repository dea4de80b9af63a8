// dom-anchor-text-quote and the DOM's own XPath are the judges of passages.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { test } from "node:test";
import textQuote from "dom-anchor-text-quote";
import { JSDOM } from "jsdom";
import { run } from "../support/workspace.mjs";
import { assertMeetsW3c, Command } from "./command.mjs";

const TEXT = "👩‍👩‍👧 came.\r\nCafe\u0301 𝔘 by the mill,\r\nand the mill by the 🌊 river.";
const PAGE = `<!doctype html><title>A deed</title><script>alert("mill")</script>
<h1>👑 The deed</h1><p>It lies <b>by the</b> mill.</p><p id="last">Cafe\u0301 &amp; 𝔘 <i>old</i> road</p>`;
const scopes = async (cli, ids) =>
  Promise.all(ids.map(async (id) => (await cli.json("history", id))[0].annotation.scope));
const ofType = (target, type) =>
  [target.selector].flat().find((selector) => selector.type === type);

test("offsets count code points for the W3C and UTF-16 units for Annotator", async (t) => {
  const cli = new Command(t);
  const file = cli.write("letter.txt", TEXT);
  const quotes = ["Cafe\u0301 𝔘", "mill,\r\nand", "🌊 river"];
  for (const quote of quotes)
    await cli.postil("annotate", file, "--quote", quote, "--text", "Here");
  const exported = await cli.exported();
  await assertMeetsW3c(t, exported);
  const { document } = new JSDOM().window;
  document.body.textContent = TEXT;
  for (const [index, { target }] of exported.entries()) {
    const { start, end } = ofType(target, "TextPositionSelector");
    assert.equal([...TEXT].slice(start, end).join(""), quotes[index]);
    assert.equal(
      String(textQuote.toRange(document.body, ofType(target, "TextQuoteSelector"))),
      quotes[index],
    );
  }
  const ranges = (await cli.exported("annotator")).map(({ ranges: [range] }) =>
    TEXT.slice(range.startOffset, range.endOffset),
  );
  assert.deepEqual(ranges, quotes);
  const [composed] = await scopes(cli, [
    await cli.postil("annotate", file, "--quote", "Caf\u00e9"),
  ]);
  assert.equal(composed.quote, "Cafe\u0301");
  await cli.refuses(/2 times/, "annotate", file, "--quote", "the mill");
  await cli.refuses(/not found in the text/, "annotate", file, "--quote", "the bridge");
});

test("passages in HTML are found by an independent library, and by their Annotator ranges", async (t) => {
  const cli = new Command(t);
  const file = cli.write("Deed.HTML", PAGE);
  const quotes = ["the mill", "𝔘 old"];
  for (const quote of quotes) await cli.postil("annotate", file, "--quote", quote);
  const { document } = new JSDOM(PAGE).window;
  const byQuote = (await cli.exported()).map(({ target }) =>
    textQuote.toRange(document.body, ofType(target, "TextQuoteSelector")),
  );
  assert.deepEqual(byQuote.map(String), quotes);
  const byRange = (await cli.exported("annotator")).map(
    ({ ranges: [{ start, startOffset, end, endOffset }] }) => {
      assert.equal(start, end);
      return document
        .evaluate(`.${start}`, document.body, null, 9)
        .singleNodeValue.textContent.slice(startOffset, endOffset);
    },
  );
  assert.deepEqual(byRange, quotes);
});

test("a passage is found again in a changed text, or else is unanchored", async (t) => {
  const cli = new Command(t);
  const file = cli.write(
    "notes.md",
    "# Bounds\n\nThe meadow lies *between the river* and the road.\n\nNobody has paid the tithe since.",
  );
  const ids = [];
  for (const quote of ["lies between the river and", "paid the tithe"])
    ids.push(await cli.postil("annotate", file, "--quote", quote));
  writeFileSync(
    file,
    "A new preface.\n\n# Bounds\n\nThe meadow lies betweene the river and the road.\n\nThe rest is torn off.",
  );
  const [moved, lost] = await scopes(cli, ids);
  assert.equal(moved.quote, "lies betweene the river and");
  assert.deepEqual(lost, { kind: "passage", quote: "paid the tithe", span: null });
});

test("texts open in the encodings that people saved them in", async (t) => {
  const cli = new Command(t);
  const texts = {
    "windows-1251":
      "Луг у мельницы отдан в пользование всем, кто хранит записи, и всем, кто приходит их читать.",
    shift_jis:
      "水車小屋のそばの牧草地は、記録を保管するすべての人と、それを読みに来るすべての人に与えられる。",
    "windows-1252": "Le pré près du moulin est donné à tous ceux qui gardent les registres.",
    "utf-16": "Η γη δίπλα στον μύλο",
  };
  for (const [encoding, text] of Object.entries(texts)) {
    const file = cli.path(`${encoding}.txt`);
    await run("iconv", ["-f", "utf-8", "-t", encoding, "-o", file, cli.write("source", text)]);
    const [scope] = await scopes(cli, [
      await cli.postil("annotate", file, "--quote", text.slice(4, 11)),
    ]);
    assert.equal(scope.quote, text.slice(4, 11));
  }
});

test("cells of CSV and XLSX tables go to B2NOTE's targets and come back", async (t) => {
  const cli = new Command(t);
  const csv = cli.write("Rents.csv", "Field;Rent;Due\r\nMeadow;5,5;May\r\nMill;12;June\r\n");
  await run("ogr2ogr", ["-f", "XLSX", cli.path("book.xlsx"), csv]);
  const asked = [
    [csv, "B2:C3"],
    [csv, "2:3"],
    [cli.path("book.xlsx"), "B:B"],
    [cli.path("book.xlsx"), "rents!"],
  ];
  const ids = [];
  for (const [file, cells] of asked)
    ids.push(await cli.postil("annotate", file, "--cells", cells, "--text", cells));
  const expected = ["B2:C3", "2:3", "Rents!B:B", "Rents"];
  assert.deepEqual(
    (await scopes(cli, ids)).map(({ range }) => range),
    expected,
  );
  await cli.refuses(
    /outside the table, which has 3 rows and 3 columns/,
    "annotate",
    csv,
    "--cells",
    "D1",
  );
  await cli.refuses(
    /no sheet “Tithes”. Its sheets: Rents/,
    "annotate",
    cli.path("book.xlsx"),
    "--cells",
    "Tithes!A1",
  );
  await cli.refuses(/table/, "annotate", csv, "--quote", "Mill");
  await cli.refuses(/cut.xlsx/, "add", cli.write("cut.xlsx", "PK\x03\x04 and no more"));
  const exports = [await cli.exported(), await cli.exported("b2note")];
  await assertMeetsW3c(t, exports[0]);
  assert.deepEqual(exports[1][0].target.selector.range, {
    type: "CellRange",
    startColumn: 2,
    endColumn: 3,
    startRow: 2,
    endRow: 3,
  });
  for (const exported of exports) {
    cli.startAfresh();
    await cli.postil("import", cli.write("out.json", exported));
    assert.deepEqual(
      (
        await scopes(
          cli,
          exported.map(({ id }) => id),
        )
      ).map(({ range }) => range),
      expected,
    );
  }
});
