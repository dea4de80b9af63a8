import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { test } from "node:test";
import { w3cAnnotation } from "../support/documents.mjs";
import { scan } from "../support/pictures.mjs";
import { eventually } from "../support/waiting.mjs";
import { DIALOG, openScan, PAGES, ROWS, Window } from "../support/window.mjs";

const EDITOR = "[aria-label='Selected annotation']";

test("a note on the whole page takes Markdown, a transcription, a completed tag and a link", async (t) => {
  const { workspace, window } = await openScan(t, (workspace, path) =>
    workspace.postil("annotate", path, "--xywh", "10,10,50,50", "--tag", "watermark"),
  );
  // One that is opened and left empty is never stored.
  await window.press("n", "Escape", "Escape", "n");
  await window.type("A **fair** copy");
  await window.click("Add: Transcription");
  await window.sees(`${EDITOR} strong`, /^fair$/);
  await window.type("Know all men");
  await window.press("Escape", "t");
  await window.type("wat");
  await window.sees(`${EDITOR} [role=option]`, /watermark/);
  await window.press("Down", "Enter");
  await window.click("Add: Web link");
  await window.type("urn:example:catalogue");
  await window.press("Enter");

  await eventually(async () => {
    const [, { bodies }, ...others] = await workspace.annotations();
    assert.deepEqual(others, []);
    assert.deepEqual(
      bodies.map(({ purpose, value, source }) => [purpose, source ?? value]),
      [
        ["commenting", "A **fair** copy"],
        ["transcribing", "Know all men"],
        ["tagging", "watermark"],
        ["linking", "urn:example:catalogue"],
      ],
    );
  });
  await window.sees(ROWS, /A fair copy watermark/);

  await window.click("Remove: Transcription");
  await window.click("Remove the tag watermark");
  await eventually(async () => assert.equal((await workspace.texts())[1].length, 2));
});

test("typing is one step to undo, and a note that is emptied is removed", async (t) => {
  const { workspace, window } = await openScan(t);
  await window.press("r", "Enter");
  await window.type("first thoughts");
  await window.press("Ctrl+z");
  await workspace.stores([[]]);
  await window.sees(`${EDITOR} textarea`, /^$/);
  await window.press("Ctrl+Shift+z");
  await window.sees(`${EDITOR} textarea`, /^first thoughts$/);
  await window.press("Ctrl+a", "Backspace", "Escape");
  await workspace.stores([[]]);
});

test("a note in HTML is edited with its formatting, and typed markup stays text", async (t) => {
  const { workspace, window } = await openScan(t, async (workspace) => {
    const [{ id }] = await workspace.canvases();
    const body = {
      purpose: "describing",
      format: "text/html",
      value: "<p>A <b>red</b>&nbsp;seal</p>",
    };
    await workspace.postil(
      "import",
      workspace.write("notes.json", w3cAnnotation(1, id, "9,9,90,90", body)),
    );
  });
  await window.click("A red", ROWS);
  await window.sees(`${EDITOR} label`, /^Note\nTags$/);
  await window.press("Enter");
  await window.type(", <i>r");
  await window.sees(`${EDITOR} [role=textbox]`, /^A red seal, <i>r$/);
  await window.keepScreenshot("a note in HTML");
  await eventually(async () =>
    assert.match(
      (await workspace.texts())[0][0],
      /^<p>A <b>red<\/b>(&nbsp;| )seal, &lt;i&gt;r<\/p>$/,
    ),
  );
  await window.press("Ctrl+z");
  await window.sees(`${EDITOR} [role=textbox]`, /^A red seal$/);

  await window.press("Ctrl+Shift+f");
  await window.type("nbsp");
  await window.counts(ROWS, 0);
});

test("text being typed survives a page turn and closing the window", async (t) => {
  const { workspace, window } = await openScan(t, (workspace) =>
    workspace.postil("add", workspace.write("scans/verso.png", scan([200, 200, 200]))),
  );
  await window.press("n");
  await window.type("before the turn");
  await window.press("PageDown");
  await window.sees("h1", /verso/);
  await window.press("n");
  await window.type("before closing");
  await window.press("Tab", "Escape", "t");
  await window.type("unentered");
  await window.quit();
  assert.deepEqual(await workspace.texts(), [["before the turn"], ["before closing", "unentered"]]);

  const reopened = await Window.open(workspace);
  await reopened.sees("h1", /verso/);
  await reopened.sees(ROWS, /before closing/);
});

test("a write that fails stays on screen with its text, and can be tried again", async (t) => {
  const { workspace, window } = await openScan(t);
  const holder = spawn("sqlite3", [workspace.project]);
  workspace.atEnd(() => holder.kill());
  holder.stdin.write(".timeout 10000\nBEGIN IMMEDIATE; SELECT 'held';\n");
  await once(holder.stdout, "data");

  await window.press("n");
  await window.type("x");
  await window.sees("footer", /Not saved/);
  await window.sees(`${EDITOR} textarea`, /^x$/);
  await window.sees("[role=alert] textarea", /^x$/);

  await window.press("Ctrl+q");
  await window.sees(DIALOG, /Some changes are not saved/);
  await window.click("Cancel");

  // Asked for first, since leaving the field has tried again too and may succeed once the lock goes.
  await window.click("Try again");
  holder.stdin.end();
  await window.sees("footer", /^Saved/);
  await workspace.stores([["x"]]);
});

test("what the command line changes shows in the open window", async (t) => {
  const { workspace, window, path } = await openScan(t);
  const id = await workspace.postil(
    "annotate",
    path,
    "--xywh",
    "100,100,200,100",
    "--text",
    "from a script",
  );
  await window.click("from a script", ROWS);
  await workspace.postil("edit", id, "--text", "corrected", "--tag", "seal");
  await window.sees(ROWS, /corrected seal/);
  await window.sees(`${EDITOR} textarea`, /^corrected$/);
  await workspace.postil("delete", id);
  await window.counts(ROWS, 0);

  const other = workspace.write("scans/verso.png", scan([200, 200, 200]));
  await workspace.postil("add", other);
  await workspace.postil("annotate", other, "--text", "elsewhere");
  await window.sees(PAGES, /verso\S* 1/);
});
