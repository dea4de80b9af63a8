import assert from "node:assert/strict";
import { existsSync, readFileSync, renameSync } from "node:fs";
import { test } from "node:test";
import { answerFileDialog, dropFile, focusWindow } from "../support/desktop.mjs";
import { alike, Picture, plain, scan, SCAN } from "../support/pictures.mjs";
import { BANNER, DIALOG, openScan, PAGES, ROWS, STAGE, Window } from "../support/window.mjs";
import { Workspace } from "../support/workspace.mjs";

const annotateSeal = (workspace, path) =>
  workspace.postil("annotate", path, "--xywh", "480,330,100,60", "--text", "seal");

test("200 scans open in natural order, are marked up page by page, and their bad files named", async (t) => {
  const workspace = new Workspace(t);
  for (let number = 200; number >= 1; number--) {
    const paper = [220, 210, number <= 2 ? 180 + number : number];
    workspace.write(`box/leaf ${number}.png`, number <= 2 ? scan(paper) : plain(paper, 120, 160));
  }
  workspace.write("box/letter.jpg", "This is no picture.");
  workspace.write("box/torn.png", scan().subarray(0, 20));
  const window = await Window.open(workspace);
  await window.sees("main", /Begin with a scan/);
  await window.click("Add a folder", "main button");
  await answerFileDialog("Add a folder", workspace.path("box"));

  await window.sees(DIALOG, /Added 200 pages.*letter\.jpg.+torn\.png.+/);
  await window.click("Close");
  await window.sees(PAGES, /^box 200\nleaf 1\.png\nleaf 2\.png\n[^]*leaf 9\.png\nleaf 10\.png\n/);
  assert.ok((await window.texts(PAGES)).length < 25, "only the rows in view exist");
  await window.locateScan();

  await window.click("Keep the view");
  await window.press("1", "Shift+R", "PageDown");
  await window.sees("h1", /leaf 2/);
  await window.locateScan({ zoom: 1, angle: 90 });
  await window.click("Keep the view");

  // The tool stays armed, and a page turn takes the note with it.
  await window.click("Page 2 of 200");
  await window.type("150");
  await window.press("Enter", "r");
  for (const number of [150, 151, 152]) {
    await window.sees("footer", new RegExp(`Page ${number} of 200`));
    await window.counts(`${STAGE}[aria-busy=false]`, 1);
    await window.drag([560, 300], [660, 400]);
    await window.type(`entry ${number}`);
    await window.press("PageDown");
  }
  await window.sees(
    PAGES,
    /leaf 150\.png 1\nleaf 151\.png 1\nleaf 152\.png 1\nleaf 153\.png\nleaf 154/,
  );
  await workspace.stores([["entry 150"], ["entry 151"], ["entry 152"]]);

  await window.click("Search the library", "input");
  await window.type("leaf 200");
  await window.counts(PAGES, 2);
  await window.click("leaf 200", PAGES);
  await window.sees("footer", /Page 200 of 200/);

  await window.click("box", PAGES);
  await window.command("Remove from the project");
  await window.click("Remove");
  await window.sees("main", /Begin with a scan/);
  await window.press("Ctrl+z");
  await window.sees(PAGES, /^box 200 3\nleaf 1\.png/);
  await window.locateScan({ angle: 90 });
});

test("projects are created and switched, and a file that is no project is refused", async (t) => {
  const { workspace, window } = await openScan(t, annotateSeal);
  await window.command("New project");
  await answerFileDialog("New project", workspace.path("second.postil"));
  await window.sees("main", /Begin with a scan/);
  await focusWindow("^second . Postil$|^second ... Postil$");
  assert.ok(existsSync(workspace.path("second.postil")));

  const impostor = workspace.write("shopping.postil", "milk, ink, sealing wax");
  await window.command("Open a project");
  await answerFileDialog("Open a project", impostor);
  await window.sees("[role=alert]", /shopping\.postil/);
  assert.equal(readFileSync(impostor, "utf8"), "milk, ink, sealing wax");

  await window.click("second");
  await window.click("work");
  await window.sees(ROWS, /seal/);
  await window.locateScan();
});

test("a moved file shows as missing with its annotations, and is found again", async (t) => {
  const workspace = new Workspace(t);
  const path = workspace.write("scans/deed.png", scan());
  await workspace.postil("add", path);
  await annotateSeal(workspace, path);
  renameSync(workspace.path("scans"), workspace.path("moved"));

  const window = await Window.open(workspace);
  await window.sees(BANNER, /File missing.*deed\.png/);
  await window.sees(ROWS, /seal/);
  await window.click("Find moved files");
  await answerFileDialog("Choose the folder to look in", workspace.path("moved"));
  await window.sees("main", /Found 1 file/);
  await window.counts(BANNER, 0);
  await window.locateScan();
  await window.quit();

  workspace.write("moved/deed.png", scan([90, 90, 90]));
  await (await Window.open(workspace)).sees(BANNER, /File has changed/);
});

test("a region and a page are saved as pictures", async (t) => {
  const { workspace, window } = await openScan(t, annotateSeal);
  const saved = async (title, name) => {
    await answerFileDialog(title, workspace.path(name));
    await window.sees("main", new RegExp(`Saved ${name}`));
    return new Picture(readFileSync(workspace.path(name)));
  };
  await window.click("seal", ROWS);
  await window.click("Save the selected region");
  const crop = await saved("Save the region as a picture", "seal.png");
  assert.deepEqual([crop.width, crop.height], [100, 60]);
  assert.ok(alike(crop.colourAt([20, 20]), [200, 0, 0], 12), "the red mark is in the crop");

  await window.command("Save the page as a picture");
  await window.press("Ctrl+a");
  await window.type("600");
  await window.press("Enter");
  const page = await saved("Save the page as a picture", "page.png");
  assert.deepEqual([page.width, page.height], [600, 450]);
  assert.ok(
    page.hasNear([280, 165], 2, (colour) => !alike(colour, SCAN.paper, 30)),
    "the shape is drawn",
  );
});

test("a file dropped on the window opens", async (t) => {
  const workspace = new Workspace(t);
  const window = await Window.open(workspace);
  await dropFile(workspace, workspace.write("dropped deed.png", scan()), async () =>
    /Drop to add/.test(await window.texts("body")),
  );
  await window.sees("h1", /dropped deed/);
  await window.locateScan();
});
