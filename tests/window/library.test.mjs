import assert from "node:assert/strict";
import { mkdirSync } from "node:fs";
import { test } from "node:test";
import { assertAccessible } from "../support/accessibility.mjs";
import { python, readCsv, readHtml, writeArchive } from "../support/archive.mjs";
import { answerFileDialog } from "../support/desktop.mjs";
import { scan } from "../support/pictures.mjs";
import { eventually } from "../support/waiting.mjs";
import { DIALOG, PAGES, Window } from "../support/window.mjs";
import { Workspace } from "../support/workspace.mjs";

const TILES = "[aria-label='Light table'] [role=option]";
const CELLS = "[role=gridcell]";
const WILL = "Estate / Box 1 / Folder 1 / Will";

const centre = ({ x, y, width, height }) => [x + width / 2, y + height / 2];

test("boxes are arranged, described, searched and cited", async (t) => {
  const workspace = new Workspace(t);
  const estate = writeArchive(workspace, (index) => scan([226, 214, 186 - index]));
  // Without it, the system's dialog would complete the path with what the boxes' names share.
  mkdirSync(`${estate}/Unsorted`);
  python(
    `from PIL import Image
tags = Image.Exif()
tags[315] = "Reading room"
result = Image.open(args[0]).save(args[0], exif=tags)`,
    `${estate}/Box 1/Folder 1/IMG_2.png`,
  );
  const window = await Window.open(workspace);
  const json = async (...args) => JSON.parse(await workspace.postil("--json", ...args));
  const holds = (pattern) =>
    eventually(async () => {
      const names = (await json("tree")).map(({ name, depth }) => ".".repeat(depth) + name);
      assert.match(names.join(" ").replace(/IMG_|\.png/g, ""), pattern);
    });
  const describes = (name, fields) =>
    eventually(async () => assert.deepEqual(await json("describe", name), fields));
  const check = async (screen) => {
    await assertAccessible(window, screen);
    await window.keepScreenshot(`library ${screen}`);
  };

  await t.test("nested boxes arrive as a tree, and a box is given a shelfmark", async () => {
    await window.press("Ctrl+Shift+o");
    await answerFileDialog("Add a folder", estate);
    await window.locateScan();
    await window.sees(PAGES, /Estate.*\nBox 1.*\nFolder 1.*\nIMG_1.*\nIMG_2.*\nIMG_10.*\nFolder 2/);
    await window.press("Ctrl+Shift+d");
    await window.click("Box 1", PAGES);
    await window.sees(".description h2", /^Box 1$/);
    await window.click("Shelfmark", "textarea");
    await window.type("MS 12");
    await window.click("Date", "textarea");
    await window.type("c. 1782");
    await window.press("Enter");
    await describes("Box 1", { shelfmark: "MS 12", date: "c. 1782" });
    await window.click("IMG_2", PAGES);
    await window.sees(".description", /Shelfmark from Box 1.*Sorted as.*Artist Reading room/);
    await check("description");
    await window.press("Ctrl+Shift+d");
  });

  await t.test("pages are ordered and grouped on the light table, and by keys", async () => {
    await window.press("Ctrl+Shift+l");
    await window.counts(TILES, 3);
    const [first, last] = [
      await window.boxOf(TILES, "IMG_1."),
      await window.boxOf(TILES, "IMG_10"),
    ];
    await window.drag(centre(last), centre(first), [first.x + 8, first.y + 60]);
    await holds(/Folder 1 \.{3}10 \.{3}1 \.{3}2 \.\.Folder 2/);
    await window.press("Alt+Right");
    await holds(/Folder 1 \.{3}1 \.{3}10 \.{3}2 \.\.Folder 2/);
    await window.press("Ctrl+z", "Ctrl+z");
    await window.sees(TILES, /^IMG_1\..*\nIMG_2.*\nIMG_10/);
    await window.click("IMG_1.", TILES);
    await window.holding("Shift", () => window.click("IMG_2", TILES));
    await check("light table");
    await window.press("Ctrl+u");
    await window.type("Will");
    await window.press("Enter");
    await holds(/Folder 1 \.{3}Will \.{4}1 \.{4}2 \.{3}10 /);
    await window.click("Back to the page");
  });

  await t.test("a field is defined and filled in, and a wrong value is refused", async () => {
    await window.command("Fields of annotations");
    await window.type("Rent");
    await window.press("Tab", "Down");
    await window.click("Add", `${DIALOG} button`);
    await window.sees(`${DIALOG} li`, /Rent A number/);
    await window.press("Escape");
    await window.click("IMG_2", PAGES);
    const view = await window.locateScan();
    await window.press("r");
    await window.drag(view.toScreen([100, 100]), view.toScreen([500, 300]));
    await window.type("The water meadow");
    await window.click("Rent", "textarea");
    await window.type("12x");
    await window.press("Enter");
    await window.sees("aside [role=alert]", /number/);
    await window.press("Backspace", "Enter");
    await workspace.stores([["The water meadow", "12"]]);
    await window.sees(PAGES, /Box 1 9 1\n/);
    await check("field");
  });

  await t.test("a hit says where it is, and a saved search stands in the library", async () => {
    const other = `${estate}/Box 2/Folder 1/IMG_2.png`;
    await workspace.postil("annotate", other, "--xywh", "9,9,400,300", "--text", "A meadow");
    await window.press("Ctrl+f");
    await window.type("meadow");
    await window.sees(`${DIALOG} [role=option]`, new RegExp(`MS 12 · ${WILL} / IMG_2.png · p. 2`));
    await window.sees(`${DIALOG} mark`, /^meadow\nmeadow$/);
    await check("search");
    await window.click("Show as a table");
    await window.sees(CELLS, /^12$/m);
    await check("annotation table");
    await window.click("Save the search…");
    await window.press("Enter");
    await window.sees(PAGES, /^meadow/m);
  });

  await t.test("the table says when it leaves out other matches", async () => {
    await window.press("Ctrl+f", "Ctrl+a");
    await window.type("MS 12");
    await window.sees(DIALOG, /are not in this table/);
    await window.click("Show them");
    await window.sees(DIALOG, /In descriptions/);
    await window.press("Escape");
  });

  await t.test("every row of the report and the spreadsheet leads to its page", async () => {
    for (const [format, name] of [
      ["Report (HTML)", "report.html"],
      ["Spreadsheet", "rows.csv"],
    ]) {
      await window.command("Export annotations");
      await window.click(format, `${DIALOG} label`);
      await check("export");
      await window.click("Export…");
      await answerFileDialog("Export annotations", workspace.path(name));
      await window.sees("main", new RegExp(`Exported 2 annotations to ${name}`));
    }
    assert.deepEqual(
      readCsv(workspace.path("rows.csv")).map((row) => [
        row.shelfmark,
        row.path,
        row.page,
        row.Rent,
      ]),
      [
        ["MS 12", `${WILL} / IMG_2.png`, "2", "12"],
        ["", "Estate / Box 2 / Folder 1 / IMG_2.png", "2", ""],
      ],
    );
    const document = readHtml(workspace.path("report.html"));
    assert.deepEqual(
      [...document.querySelectorAll("section > h2")].map(({ textContent }) => textContent),
      [`MS 12 · ${WILL} / IMG_2.png · p. 2`, "Estate / Box 2 / Folder 1 / IMG_2.png · p. 2"],
    );
  });

  await t.test("descriptions come from a list, and are edited and sorted in a table", async () => {
    const list = "path,date\nBox 1/Folder 2,before 3 May 1701\nBox 1/Folder 10,1790s\nBox 9,1800\n";
    await window.command("Take descriptions from a file");
    await answerFileDialog("Choose a spreadsheet.*", workspace.write("list.csv", list));
    await window.sees(DIALOG, /2 of 3 rows matched/);
    await check("preview");
    await describes("Box 1/Folder 2", { shelfmark: "MS 12", date: "c. 1782" });
    await window.click("Describe", `${DIALOG} button`);
    await describes("Box 1/Folder 2", { shelfmark: "MS 12", date: "before 3 May 1701" });
    await window.click("Box 1", PAGES);
    await window.command("Table of descriptions");
    await window.click("Date", "[role=columnheader] button");
    await window.sees(CELLS, /before 3 May 1701.*c\. 1782.*1790s/s);
    await window.click("1790s", CELLS);
    await window.press("Enter", "Ctrl+a");
    await window.type("1795");
    await window.press("Enter");
    await describes("Box 1/Folder 10", { shelfmark: "MS 12", date: "1795" });
    await check("description table");
  });

  await t.test("a folder is checked again, and a page is removed and brought back", async () => {
    await window.click("Back to the page");
    workspace.write("Estate/Box 2/Folder 1/IMG_3.png", scan([200, 200, 200]));
    await window.rightClickAt(centre(await window.boxOf(PAGES, "Box 2")));
    await window.choose("Check the folder for new scans");
    await holds(/Box 2 \.\.Folder 1 \.{3}1 \.{3}2 \.{3}3 \.{3}10/);
    await window.click("IMG_3", PAGES);
    await window.press("Delete");
    await window.click("Remove", `${DIALOG} button`);
    await holds(/Box 2 \.\.Folder 1 \.{3}1 \.{3}2 \.{3}10/);
    await window.press("Ctrl+z");
    await holds(/Box 2 \.\.Folder 1 \.{3}1 \.{3}2 \.{3}3 \.{3}10/);
  });
});
