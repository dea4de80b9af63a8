import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { answerFileDialog } from "../support/desktop.mjs";
import { w3cAnnotation } from "../support/documents.mjs";
import { isOutline, scan } from "../support/pictures.mjs";
import { eventually } from "../support/waiting.mjs";
import { BANNER, DIALOG, openScan, ROWS, Window } from "../support/window.mjs";
import { root, Workspace } from "../support/workspace.mjs";

const ELSEWHERE = "urn:example:charter";
const EDITOR = "[aria-label='Selected annotation']";

async function importFile(window, path) {
  await window.command("Import annotations");
  await answerFileDialog("Import annotations", path);
  await window.sees(DIALOG, /Import finished/);
}

test("an import reports its bad record, is undone as one step, and exports as CSV", async (t) => {
  const { workspace, window } = await openScan(t);
  const [{ id }] = await workspace.canvases();
  const file = workspace.write("notes.json", [
    w3cAnnotation("one", id, "100,100,200,100", { value: "first" }),
    { type: "Annotation", id: "urn:example:aimless" },
    w3cAnnotation("two", id, "800,600,200,100", { value: "second" }),
  ]);
  await importFile(window, file);
  await window.sees(DIALOG, /Added 2 .*1 thing needs your attention.*record 2/);
  await window.counts(ROWS, 2);
  await window.click("Undo the import");
  await window.counts(ROWS, 0);
  await window.click("Redo import");
  await window.counts(ROWS, 2);

  await importFile(window, file);
  await window.sees(DIALOG, /Added 0 .*Already here 2/);
  await window.click("Close");

  await window.press("Ctrl+e");
  const formats = await window.driver.evaluate(() =>
    globalThis.__TAURI_INTERNALS__.invoke("call", { name: "formats", args: {} }),
  );
  const messages = JSON.parse(readFileSync(`${root}/assets/translations/en.json`, "utf8"));
  const unlabelled = formats.filter(
    ({ name, isReadOnly }) =>
      !isReadOnly && !(messages[`format.${name}`] && messages[`format.${name}.hint`]),
  );
  assert.deepEqual(unlabelled, [], "every format that is written has its label and its hint");
  await window.click("Spreadsheet", "label");
  await window.click("This page", "label");
  await window.click("Export…");
  await answerFileDialog("Export annotations", workspace.path("table.csv"));
  await window.sees("main", /Exported 2 annotations/);
  assert.match(readFileSync(workspace.path("table.csv"), "utf8"), /,first,.*\r\n.*,second,/);
});

test("annotations on an absent picture wait on a placeholder until a file is attached", async (t) => {
  const workspace = new Workspace(t);
  const html =
    '<p>A <b>bold</b> hand<script>document.body.remove()</script><img src="x" onerror="document.body.remove()"></p>';
  const notes = workspace.write(
    "notes.json",
    w3cAnnotation("one", ELSEWHERE, "100,100,200,100", { value: html, format: "text/html" }),
  );
  const window = await Window.open(workspace, notes);
  await window.sees(DIALOG, /One picture is not in this project/);
  await window.click("Close");
  await window.sees(BANNER, /No picture attached.*urn:example:charter/);

  await window.click("A bold hand", ROWS);
  await window.sees(`${EDITOR} b`, /^bold$/);
  await window.counts(`${EDITOR} :is(script, [onerror])`, 0);

  await window.click("Attach a file");
  await answerFileDialog("Attach a file", workspace.write("charter.png", scan()));
  await window.counts(BANNER, 0);
  const view = await window.locateScan();
  await eventually(async () =>
    assert.ok((await window.picture()).hasNear(view.toScreen([200, 200]), 3, isOutline)),
  );
});

test("a placeholder is attached to a page of the library, and plain text stays text", async (t) => {
  const { window } = await openScan(t, (workspace) => {
    const note = w3cAnnotation("one", ELSEWHERE, "100,100,200,100", { value: "<b>not bold</b>" });
    return workspace.postil("import", workspace.write("notes.json", note));
  });
  await window.press("PageDown");
  await window.click("Attach to a page");
  await window.click("deed", "[role=option]");
  await window.sees("h1", /deed/);
  await window.click("<b>not bold</b>", ROWS);
  await window.sees(`${EDITOR} textarea`, /^<b>not bold<\/b>$/);
});

test("a changed record does not replace a local edit until the person chooses", async (t) => {
  const { workspace, window } = await openScan(t);
  const [{ id }] = await workspace.canvases();
  const version = (value) =>
    workspace.write("notes.json", w3cAnnotation("one", id, "100,100,200,100", { value }));
  await workspace.postil("import", version("a seal"));
  await window.click("a seal", ROWS);
  await window.press("Enter", "End");
  await window.type(" in red wax");

  await importFile(window, version("a wafer"));
  await window.sees(DIALOG, /In conflict 1/);
  assert.deepEqual(await workspace.texts(), [["a seal in red wax"]]);
  await window.click("Review conflicts");
  await window.sees(DIALOG, /Your version.*a seal in red wax.*Imported version.*a wafer/);
  await window.click("Keep both");
  await window.counts(DIALOG, 0);
  await window.counts(ROWS, 2);
  assert.deepEqual((await workspace.texts()).flat().sort(), ["a seal in red wax", "a wafer"]);
});
