import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually } from "../support/waiting.mjs";
import { ROWS, Window } from "../support/window.mjs";
import { assertConforms, run, Workspace } from "../support/workspace.mjs";

const TEXT = "[role=textbox]";
const selectorOf = ({ target }, type) => [target.selector].flat().find((one) => one.type === type);

/** The two ends, on screen, of some words of the text. */
function endsOf(window, words) {
  const measure = (words) => {
    const walker = document.createTreeWalker(
      document.querySelector("[role=textbox]"),
      NodeFilter.SHOW_TEXT,
    );
    while (walker.nextNode() && !walker.currentNode.data.includes(words));
    const range = new Range();
    range.setStart(walker.currentNode, walker.currentNode.data.indexOf(words));
    range.setEnd(walker.currentNode, range.startOffset + words.length);
    const { left, right, top, height } = range.getBoundingClientRect();
    return [left + 1, right - 1].map((x) => [x, top + height / 2]);
  };
  return eventually(() => window.driver.evaluate(measure, words));
}

test("passages are marked by pointer and by keys, overlap, and export after a restart", async (t) => {
  const workspace = new Workspace(t);
  const opening = "📜 Cafe\u0301 accounts\r\nKnow all men by these presents\r\n";
  const lines = Array.from({ length: 5000 }, (_, n) => `Item ${n}, paid in full.`).join("\r\n");
  const file = workspace.write("deed.txt", opening + lines);
  await workspace.postil("add", file);
  await workspace.postil("annotate", file, "--quote", "Item 4321, paid", "--text", "far down");
  let window = await Window.open(workspace);

  await window.drag(...(await endsOf(window, "all men by")));
  await window.click("Annotate the selection");
  await window.type("by pointer");
  await window.clickAt((await endsOf(window, "Know"))[0]);
  await window.press(...Array(8).fill("Shift+Right"), "Enter");
  await window.type("by keys");
  await window.sees(`${TEXT} .overlap`, /^all$/);
  await window.quit();

  window = await Window.open(workspace);
  await window.sees(ROWS, /^by keys “Know all”\nby pointer “all men by”\nfar down/);
  await window.click("far down", ROWS);
  await eventually(async () => {
    const top = await window.driver.evaluate(
      () => document.querySelector("[role=textbox] .selected").getBoundingClientRect().top,
    );
    assert.ok(top > 0 && top < 800, "the passage is in view");
  });
  assert.ok((await window.texts(`${TEXT} p`)).length < 400, "only the lines near the view exist");

  const { path, items } = await window.exportW3c(workspace);
  assert.deepEqual(
    items.slice(1).map((item) => selectorOf(item, "TextQuoteSelector").exact),
    ["all men by", "Know all"],
  );
  await assertConforms(t, path);
});

test("a passage whose words are absent is given others, in a text of one huge paragraph", async (t) => {
  const workspace = new Workspace(t);
  const file = workspace.write(
    "notes.md",
    `# Inventory\n\nOne *oak* chest, and a pewter jug. ${"And a spoon. ".repeat(40_000)}A last ladle.\n`,
  );
  await workspace.postil("add", file);
  const [{ id }] = await workspace.canvases();
  const target = {
    source: id,
    selector: { type: "TextQuoteSelector", exact: "a silver candlestick" },
  };
  const note = {
    "@context": "http://www.w3.org/ns/anno.jsonld",
    id: "urn:example:1",
    type: "Annotation",
    bodyValue: "sold",
    target,
  };
  await workspace.postil("import", workspace.write("notes.json", note));
  const window = await Window.open(workspace);
  await window.sees(ROWS, /Not found/);
  await window.click("sold", ROWS);
  await window.drag(...(await endsOf(window, "pewter jug")));
  await window.click("Move the annotation");
  await window.sees(ROWS, /^sold “pewter jug”$/);

  // All of this is one paragraph, of half a million letters.
  assert.ok((await window.texts(TEXT))[0].length < 20_000, "only what is near the view exists");
  await window.clickAt((await endsOf(window, "chest"))[0]);
  await window.press("Ctrl+End", ...Array(6).fill("Shift+Left"), "Enter");
  await window.type("bent");
  await window.sees(ROWS, /\nbent “ladle\.”$/);
});

test("cells and a column of a long table are annotated, and export after a restart", async (t) => {
  const workspace = new Workspace(t);
  const rows = Array.from({ length: 100_000 }, (_, n) => `holding ${n},${n * 3},parish ${n % 7}`);
  let window = await Window.open(
    workspace,
    workspace.write("rents.csv", ["name,rent,parish", ...rows].join("\n")),
  );
  const middleOf = async (text) => {
    const { x, y, width, height } = await window.boxOf("[role=gridcell]", text);
    return [x + width / 2, y + height / 2];
  };
  await window.drag(
    await middleOf("holding 1"),
    await middleOf("parish 2"),
    await middleOf("parish 3"),
  );
  await window.press("Enter");
  await window.type("disputed");
  await window.click("B", "[role=columnheader]");
  await window.click("Annotate the selection");
  await window.type("in shillings");
  await window.press("Escape", "End");
  await window.sees("[role=gridcell]", /holding 99999/);
  assert.ok((await window.texts("[role=row]")).length < 60, "only the rows in view exist");
  await window.quit();

  window = await Window.open(workspace);
  await window.sees(ROWS, /^disputed Cells A3:C5\nin shillings Cells B(:B)?$/);
  const { path, items } = await window.exportW3c(workspace);
  assert.match(JSON.stringify(items[0].target), /cell=3,1-5,3/);
  await assertConforms(t, path);
});

test("a workbook's second sheet is reached by its tab, and annotated", async (t) => {
  const workspace = new Workspace(t);
  const file = workspace.path("book.xlsx");
  await run("ogr2ogr", [file, workspace.write("Rents.csv", "field,rent\nmeadow,5\n")]);
  await run("ogr2ogr", [
    "-update",
    file,
    workspace.write("Tithes.csv", "crop,share\nbarley,tenth\n"),
  ]);
  const window = await Window.open(workspace, file);
  await window.sees("[role=gridcell]", /meadow/);
  await window.click("Tithes");
  await window.click("barley", "[role=gridcell]");
  await window.press("Enter");
  await window.type("in kind");
  await window.sees(ROWS, /^in kind Cells Tithes!A2/);
});
