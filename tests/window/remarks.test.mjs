// What the window says of a page besides its picture: remarks, doubts and credits.
import assert from "node:assert/strict";
import { test } from "node:test";
import { answerFileDialog } from "../support/desktop.mjs";
import { image, label, manifest } from "../support/documents.mjs";
import { COMMENTS, pdf } from "../support/pdf.mjs";
import { alike, scan, SCAN } from "../support/pictures.mjs";
import { painted } from "../support/quarters.mjs";
import { serveFolder } from "../support/servers.mjs";
import { eventually } from "../support/waiting.mjs";
import { DIALOG, openScan, ROWS, Window } from "../support/window.mjs";
import { run, Workspace } from "../support/workspace.mjs";

const REMARK = "main [role=note]";
/** 지도, "map", in CP949. */
const MAP_IN_KOREAN = Buffer.from([0xc1, 0xf6, 0xb5, 0xb5]);

test("a picture whose values are stretched says so, until that is dismissed", async (t) => {
  const workspace = new Workspace(t);
  workspace.env.GTK_THEME = "Adwaita:dark";
  const [wide, file] = [workspace.path("wide.v"), workspace.path("plate.tif")];
  await run("vips", ["linear", workspace.write("plate.png", scan()), wide, "16 16 16 257", "0"]);
  await run("vips", ["cast", wide, file, "ushort"]);
  await workspace.postil("add", file);
  const window = await Window.open(workspace);
  await window.locateScan();
  await window.sees(REMARK, /from 0 as black to 4095 as white/);
  await window.keepScreenshot("remark");
  await window.click("Dismiss", `${REMARK} button`);
  await window.counts(REMARK, 0);
});

test("a PDF's comments are offered, and become annotations in one step", async (t) => {
  const workspace = new Workspace(t);
  await workspace.postil("add", workspace.write("report.pdf", pdf(COMMENTS)));
  const window = await Window.open(workspace);
  await window.sees(REMARK, /2 comments/);
  await window.keepScreenshot("comments in a PDF");
  await window.click("Import the PDF", `${REMARK} button`);
  await window.sees(ROWS, /A seal/);
  await window.counts(REMARK, 0);
  await window.click("Undo the import");
  await window.counts(ROWS, 0);
  await window.sees(REMARK, /2 comments/);
});

test("a short vocabulary is previewed in each encoding that it may have", async (t) => {
  const { workspace, window } = await openScan(t);
  const terms = workspace.write(
    "terms.csv",
    Buffer.concat([Buffer.from("iri,label\nurn:example:map,"), MAP_IN_KOREAN]),
  );
  await window.command("Vocabularies");
  await window.click("Load a vocabulary");
  await answerFileDialog("Load a vocabulary", terms);
  await window.click("EUC-KR", "label");
  await window.sees(`${DIALOG} output`, /map,지도/);
  await window.keepScreenshot("encodings");
  await window.click("Read it this way");
  await window.sees(DIALOG, /1 term/);
  assert.match(await workspace.postil("vocabulary", "find", "지도"), /urn:example:map/);
});

test("a text in doubt is read again in the chosen encoding, and stays so", async (t) => {
  const workspace = new Workspace(t);
  await workspace.postil("add", workspace.write("label.txt", MAP_IN_KOREAN));
  const window = await Window.open(workspace);
  await window.sees(REMARK, /too short to be sure/);
  await window.click("Choose the encoding", `${REMARK} button`);
  await window.click("EUC-KR", "label");
  await window.click("Read it this way");
  await window.sees("main", /지도/);
  await window.quit();
  await (await Window.open(workspace)).sees("main", /지도/);
});

test("a viewer's link opens its manifest, with a transparent layer and each credit", async (t) => {
  const workspace = new Workspace(t);
  const { url } = await serveFolder(workspace);
  const ink = [120, 0, 160];
  workspace.write("folio.png", scan());
  workspace.write(
    "layer.png",
    painted(SCAN.width, SCAN.height, (x) => [...ink, x < 200 ? 255 : 0]),
  );
  const statement = (text) => ({ label: label("Attribution"), value: label(text) });
  const book = manifest(url, [{ body: image(`${url}/folio.png`) }]);
  const [canvas] = book.items;
  Object.assign(canvas, {
    requiredStatement: statement("Lent by the chapter library"),
    rights: "http://creativecommons.org/licenses/by-nc/4.0/",
  });
  const [{ items }] = canvas.items;
  items.push({
    ...items[0],
    id: `${canvas.id}/layer`,
    body: image(`${url}/layer.png`, { requiredStatement: statement("Traced by the survey") }),
  });
  workspace.write("manifest.json", book);

  const window = await Window.open(workspace);
  await window.click("Add a IIIF address", "main button");
  await window.type(`${url}/viewer/?manifest=${encodeURIComponent(book.id)}`);
  await window.click("Add");
  const view = await window.locateScan();
  await window.sees(
    "main section",
    /Lent by the chapter library.*CC BY-NC 4\.0.*Traced by the survey/s,
  );
  await eventually(async () =>
    assert.ok(alike((await window.picture()).colourAt(view.toScreen([100, 450])), ink, 20)),
  );
  await window.keepScreenshot("credits");
});
