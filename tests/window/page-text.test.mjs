// The text of scans: finding it, selecting it, correcting it, and writing it from nothing.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { answerFileDialog } from "../support/desktop.mjs";
import { image, label, manifest } from "../support/documents.mjs";
import { scan, SCAN } from "../support/pictures.mjs";
import { serveFolder } from "../support/servers.mjs";
import { eventually } from "../support/waiting.mjs";
import { DIALOG, openScan, ROWS, STAGE, Window } from "../support/window.mjs";
import { assertNear, Workspace } from "../support/workspace.mjs";

const LINES = "[data-page-text] [role=option]";
const FIELD = "[data-line-editor] textarea";
const HITS = `${DIALOG} .lines [role=option]`;

/** Words are 180 pixels apart and lines 80, from 100, 100. One that ends in "?" is doubtful. */
function alto(...lines) {
  const box = (x, y, width) => `HPOS="${x}" VPOS="${y}" WIDTH="${width}" HEIGHT="50"`;
  const word = (y) => (text, index) =>
    `<String CONTENT="${text.replace("?", "")}" WC="${text.endsWith("?") ? 0.3 : 0.99}" ${box(100 + 180 * index, y, 160)}/>`;
  const all = lines.map((line, index) => {
    const [words, y] = [line.split(" "), 100 + 80 * index];
    return `<TextLine ${box(100, y, 180 * words.length - 20)}>${words.map(word(y)).join("<SP/>")}</TextLine>`;
  });
  return `<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#">
    <Description><MeasurementUnit>pixel</MeasurementUnit></Description>
    <Layout><Page WIDTH="${SCAN.width}" HEIGHT="${SCAN.height}"><PrintSpace>
    <TextBlock>${all.join("")}</TextBlock></PrintSpace></Page></Layout></alto>`;
}

const middleOfWord = (line, word) => [180 + 180 * word, 125 + 80 * line];
const isLit = ([red, , blue]) => blue > red;

function storesText(workspace, page, lines) {
  return eventually(async () =>
    assert.deepEqual((await workspace.postil("text", page)).split(/\n+/), lines),
  );
}

test("a folder's sidecars are searched, annotated, corrected and exported", async (t) => {
  const workspace = new Workspace(t);
  workspace.write("deeds/1.png", scan());
  workspace.write("deeds/1.xml", alto("Know all men", "that the meadow", "lies by the rnill?"));
  const second = workspace.write("deeds/2.png", scan([226, 214, 180]));
  workspace.write("deeds/2.xml", alto("and the said", "Meadow is sold", "to Jobn? Hale"));
  const window = await Window.open(workspace);
  await window.command("Add a folder");
  await answerFileDialog("Add a folder", workspace.path("deeds"));
  await window.sees("h1", /1\.png/);

  await window.press("Ctrl+f");
  await window.type("meodow");
  await window.sees(DIALOG, /Nothing matches/);
  await window.click("Forgive one wrong letter");
  await window.sees(`${HITS} mark`, /^meadow\nMeadow$/);
  await window.counts(`${HITS} img`, 2);
  await window.click("that the", HITS);
  await window.sees("[role=search]", /1 of 2/);
  await window.counts(`${STAGE}:focus`, 1);
  await window.press("Enter");
  await window.sees("h1", /2\.png/);
  await window.sees("main", /Annotate the selection/);
  const view = await window.locateScan();
  await eventually(async () =>
    assert.ok(isLit((await window.picture()).colourAt(view.toScreen(middleOfWord(1, 0))))),
  );

  await window.press("a");
  await window.type("which one?");
  await workspace.stores([["Meadow", "which one?"]]);
  const [{ target }] = await workspace.annotations();
  const { x, y, w, h } = target.selector.geometry;
  assert.deepEqual([x, y, w, h], [100, 180, 160, 50]);

  await window.press("Escape", "c");
  await window.sees(`${FIELD}:focus`, /^Meadow is sold$/);
  await window.press("Down");
  await window.sees("[data-line-editor] mark", /^Jobn$/);
  await window.press("Ctrl+a");
  await window.type("to John");
  await storesText(workspace, second, ["and the said", "Meadow is sold", "to John"]);
  await window.type(" Hale");
  await window.press("Enter");
  await storesText(workspace, second, ["and the said", "Meadow is sold", "to John Hale"]);
  await window.counts(`${LINES} [aria-label=Corrected]`, 1);
  await window.press("Ctrl+z");
  await window.sees(FIELD, /^to Jobn Hale$/);
  await window.press("Ctrl+Shift+z");
  await window.sees(FIELD, /^to John Hale$/);

  await window.click("Export the text");
  await window.click("PAGE", "label");
  await window.click("Export…");
  await answerFileDialog("Export the text", workspace.path("out.xml"));
  await window.sees("main", /Exported the text to out\.xml/);
  assert.match(readFileSync(workspace.path("out.xml"), "utf8"), /<Unicode>to John Hale</);

  await window.command("Import this page’s text");
  await answerFileDialog("Import a page’s text", workspace.path("deeds/2.xml"));
  await window.sees(DIALOG, /1 corrected line was kept/);
  await window.click("Replace the corrections");
  await window.sees(DIALOG, /1 page has new text/);
  await window.sees(LINES, /to Jobn Hale/);
});

test("words are selected on the picture, a region takes its text, and a server's text is fetched", async (t) => {
  const { workspace, window } = await openScan(t, async (workspace, path) => {
    const file = workspace.write("text.xml", alto("Know all men", "that the meadow"));
    await workspace.postil("import", file, "--onto", path);
  });
  await window.click("Text panel");
  await window.counts(LINES, 2);
  const view = await window.locateScan();
  const at = (line, word) => view.toScreen(middleOfWord(line, word));
  await window.hover(at(1, 1));
  await window.sees(`${LINES}[data-marked=true]`, /that the meadow/);
  const row = await window.boxOf(`${LINES}:first-child`);
  await window.hover([row.x + 50, row.y + 10]);
  await eventually(async () => {
    const picture = await window.picture();
    assert.ok(picture.colourAt(at(0, 1))[0] < picture.colourAt(at(1, 1))[0] - 15);
  });

  await window.press("s");
  await window.drag(at(0, 1), at(0, 2), at(1, 0));
  await window.sees(`${LINES} mark`, /^all\nmen\nthat$/);
  await window.press("Ctrl+c");
  await window.sees("main", /Copied the text/);

  await window.press("r");
  await window.drag(view.toScreen([270, 170]), view.toScreen([640, 240]));
  await window.counts("[data-field=text]:focus", 1);
  await window.press("Ctrl+v");
  await workspace.stores([["all men\nthat"]]);
  await window.click("Use as transcription");
  await workspace.stores([["all men\nthat", "the meadow"]]);
  await window.counts(ROWS, 1);

  // The text of a manifest's pages stays on its server until it is wanted.
  let isRefusing = true;
  const { url } = await serveFolder(
    workspace,
    ({ url }, response) => isRefusing && url === "/0.xml" && response.writeHead(403).end(),
  );
  const page = { body: image(`${url}/scans/deed.png`) };
  const book = manifest(url, [page, page], { label: label("Cartulary") });
  for (const [index, words] of ["first folio", "second folio"].entries()) {
    workspace.write(`${index}.xml`, alto(words));
    const profile = "http://www.loc.gov/standards/alto/ns-v4#";
    const link = { id: `${url}/${index}.xml`, type: "Dataset", format: "application/xml", profile };
    book.items[index].seeAlso = [link];
  }
  workspace.write("manifest.json", book);
  await workspace.postil("add", `${url}/manifest.json`);
  await window.sees("nav", /Cartulary/);
  await window.press("PageDown");
  await window.sees("[data-page-text]", /The text could not be fetched/);
  isRefusing = false;
  await window.click("Try again");
  await window.sees(LINES, /first folio/);
  await window.press("Ctrl+f");
  await window.type("folio");
  await window.sees(DIALOG, /1 page was not searched/);
  await window.click("Fetch the text");
  await window.counts(HITS, 2);
});

test("a page is transcribed from nothing, and nothing typed is lost", async (t) => {
  const { workspace, window, path } = await openScan(t, (workspace) =>
    workspace.postil("add", workspace.write("scans/verso.png", scan([200, 200, 200]))),
  );
  await window.press("Ctrl+3");
  await window.click("Draw lines of text");
  async function drawLine(top, text) {
    const view = await window.locateScan();
    await window.drag(view.toScreen([100, top]), view.toScreen([1000, top + 80]));
    await window.type(text);
  }
  await drawLine(100, "first half second half");
  await drawLine(220, "last");
  await window.sees("[data-line-editor] h3", /Line 2 of 2/);
  await window.press("Up");
  await window.sees(FIELD, /^first half/);
  await window.press(...Array(11).fill("Left"), "Alt+Enter");
  await window.sees(FIELD, /^second half$/);
  await window.press("Alt+Down");
  await storesText(workspace, path, ["first half", "last", "second half"]);
  await window.sees("[data-line-editor] h3", /Line 3 of 3/);
  await window.press("Up");
  await window.click("Join with the next line");
  await window.sees(FIELD, /^last second half$/);
  await window.click("Delete the line");
  await storesText(workspace, path, ["first half"]);

  await window.command("Redraw the line’s outline");
  const view = await window.locateScan();
  await window.drag(view.toScreen([200, 400]), view.toScreen([700, 480]));
  const outline = async () => JSON.parse(await workspace.postil("text", path, "--json"))[0].xywh;
  // Between the panels, one pixel of the screen covers four of the scan.
  const tolerance = 16;
  await eventually(async () => assertNear(await outline(), [200, 400, 500, 80], tolerance));
  await window.press("Ctrl+z");
  await eventually(async () => assertNear((await outline())[1], 100, tolerance));

  await window.click("Earlier versions of the text");
  // Newest first: the undo, the new outline, the deletion, and the page before it.
  await window.click("", `${DIALOG} [role=option]:nth-child(4)`);
  await window.click("Restore this version");
  await window.counts(LINES, 2);

  const [{ id }] = JSON.parse(await workspace.postil("text", path, "--json"));
  await workspace.postil("correct", id, "--text", "שלום עולם");
  await window.sees(`${LINES} [dir=rtl]`, /^שלום עולם$/);

  await window.click("", `${LINES}:last-child`);
  await window.type(" turned");
  await window.press("PageDown");
  await window.sees("[data-page-text]", /No text yet/);
  await storesText(workspace, path, ["שלום עולם", "last second half turned"]);
  await window.click("Type a new line");
  await window.type("one");
  await window.press("Enter");
  await window.type("two");
  await window.quit();
  await storesText(workspace, workspace.path("scans/verso.png"), ["one", "two"]);
});
