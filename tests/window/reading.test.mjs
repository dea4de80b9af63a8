// Text recognition, from the window.
import assert from "node:assert/strict";
import { mkdirSync, readdirSync, readFileSync, symlinkSync, unlinkSync } from "node:fs";
import { test } from "node:test";
import { answerFileDialog } from "../support/desktop.mjs";
import { image, manifest } from "../support/documents.mjs";
import { scan } from "../support/pictures.mjs";
import { serveFolder } from "../support/servers.mjs";
import { DIALOG, Window } from "../support/window.mjs";
import { run, Workspace } from "../support/workspace.mjs";

const LINES = "[data-page-text] [role=option]";

/** The test scan, with two lines of print above its marks. */
async function printedScan(workspace) {
  const words = workspace.write(
    "words.svg",
    `<svg xmlns="http://www.w3.org/2000/svg" width="1200" height="900" font-family="serif" font-size="48">
      <text x="100" y="130">The old mill by the river</text>
      <text x="100" y="230">was sold with its meadow</text></svg>`,
  );
  const path = workspace.write("scans/deed.png", "");
  await run("vips", ["composite2", workspace.write("paper.png", scan()), words, path, "over"]);
  return path;
}

test("a region and a page are read offline, and a word of the page is found", async (t) => {
  const workspace = new Workspace(t);
  await workspace.postil("add", await printedScan(workspace));
  const window = await Window.open(workspace, "--offline");
  const view = await window.locateScan();

  await window.press("r");
  await window.drag(view.toScreen([80, 70]), view.toScreen([900, 160]));
  await window.counts("[data-field=text]:focus", 1);
  await window.press("Ctrl+r");
  await workspace.stores([["The old mill by the river"]]);
  await window.sees("[data-editor]", /Machine-read \(PP-OCRv6\)/);
  const [{ creator }] = [JSON.parse(await workspace.postil("export")).first.items[0].body].flat();
  assert.deepEqual([creator.type, creator.name], ["Software", "PP-OCRv6"]);

  await window.click("Text panel");
  await window.click("Read this page");
  await window.sees(LINES, /The old mill by the river\n.*was sold with its meadow/);
  await window.sees("[data-page-text]", /Machine-read/);

  await window.press("Ctrl+f");
  await window.type("meadow");
  await window.sees(`${DIALOG} mark`, /^meadow$/);
  await window.press("Enter");
  await window.sees(`${LINES} mark`, /^meadow$/);

  await window.command("Read everything");
  await window.sees("main", /1 page had text or was read before/);

  await window.command("Save as a searchable PDF");
  await window.click("Export…");
  await answerFileDialog("Export the text", workspace.path("deed.pdf"));
  await window.sees("main", /Exported the text to deed\.pdf/);
  assert.match(readFileSync(workspace.path("deed.pdf"), "latin1"), /^%PDF/);
});

test("missing models are named, and reading a source is cancelled, taken up with Tesseract and exported", async (t) => {
  const workspace = new Workspace(t);
  await printedScan(workspace);
  let sendSecondPage;
  const secondPage = new Promise((resolve) => (sendSecondPage = resolve));
  const { url } = await serveFolder(workspace, ({ url }) => url.endsWith("?2") && secondPage);
  const pages = [1, 2].map((number) => ({ body: image(`${url}/scans/deed.png?${number}`) }));
  workspace.write("manifest.json", manifest(url, pages));
  await workspace.postil("add", `${url}/manifest.json`);
  const models = workspace.env.POSTIL_MODELS;
  workspace.env.POSTIL_MODELS = workspace.path("models");
  const window = await Window.open(workspace);
  await window.click("Text panel");

  await window.command("Read this source");
  await window.sees("main", /models for reading text .* are not on this computer/);
  symlinkSync(models, workspace.path("models"));
  await window.command("Read this source");
  await window.sees(LINES, /The old mill by the river/);
  await window.click("Cancel", "footer button");
  sendSecondPage(false);
  await window.counts("footer [role=progressbar]", 0);

  unlinkSync(workspace.path("models"));
  await window.command("Choose the language to read");
  await window.click("English", "label");
  await window.click("Apply");
  await window.command("Read this source");
  await window.sees("main", /Read 1 page\. 1 page had text/);

  mkdirSync(workspace.path("texts"));
  await window.click("Export the text");
  await window.click("ALTO", "label");
  await window.click("This source", "label");
  await window.click("Export…");
  await answerFileDialog("Export the text", workspace.path("texts"));
  await window.sees("main", /Exported the text to texts/);
  const written = readdirSync(workspace.path("texts")).map((name) =>
    readFileSync(workspace.path(`texts/${name}`), "utf8"),
  );
  assert.equal(written.length, 2);
  for (const alto of written) assert.match(alto, /are machine-read[^]*CONTENT="meadow"/);
});
