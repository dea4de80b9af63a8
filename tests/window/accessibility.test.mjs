import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible } from "../support/accessibility.mjs";
import { DIALOG, openScan, PAGES, ROWS } from "../support/window.mjs";
import { run } from "../support/workspace.mjs";

const DIALOGS = [
  "Export annotations",
  "Settings",
  "Show the trash",
  "Switch project",
  "Details and contents",
  "Add a IIIF address",
  "List of keys",
  "Go to a page",
  "Search the project",
  "Manage tags",
  "Vocabularies",
  "History",
  "Add a remote",
  "Remotes",
  "Link scans",
  "Georeference",
  "Give this annotation a place",
  "Publish",
  "Export the text",
  "Copy diagnostics",
];

for (const [look, theme] of Object.entries({ light: "Adwaita", dark: "Adwaita:dark" })) {
  test(`in the ${look} at 1024 by 700, all fits and axe-core finds nothing serious`, async (t) => {
    const { window } = await openScan(t, async (workspace, path) => {
      workspace.env.GTK_THEME = theme;
      const [letter, hum] = [
        workspace.write("scans/letter.txt", "Dear Sir"),
        workspace.path("scans/hum.wav"),
      ];
      await run("ffmpeg", ["-v", "error", "-f", "lavfi", "-i", "sine=d=2", hum]);
      await workspace.postil(
        "add",
        letter,
        hum,
        workspace.write("scans/rents.csv", "name,rent\nmill,4"),
      );
      await workspace.postil("annotate", letter, "--quote", "Sir");
      await workspace.postil("annotate", hum, "--time", "0,1", "--text", "a hum");
      await workspace.postil("annotate", "world", "--wkt", "POINT(1 2)");
      return workspace.postil(
        "annotate",
        path,
        "--xywh",
        "100,100,200,100",
        "--text",
        "seal",
        "--tag",
        "wax",
      );
    });
    await window.resize(1024, 700);
    await window.click("seal", ROWS);
    const [shade] = (await window.picture()).colourAt([4, 300]);
    assert.equal(shade < 128, look === "dark", "the window follows the system");
    const cutOff = await window.driver.evaluate(() =>
      [...document.querySelectorAll("button")]
        .filter((button) => {
          const { right, bottom } = button.getBoundingClientRect();
          return right > innerWidth || bottom > innerHeight;
        })
        .map((button) => button.outerHTML),
    );
    assert.deepEqual(cutOff, []);

    await assertAccessible(window, "the workspace");
    for (const command of DIALOGS) {
      await window.command(command);
      await window.counts(DIALOG, 1);
      await assertAccessible(window, command);
      await window.press("Escape");
      await window.counts(DIALOG, 0);
    }

    await window.command("Type a new line");
    await window.type("Know all men");
    await window.press("Enter");
    await window.counts("[data-page-text] [role=option]", 2);
    await assertAccessible(window, "the page's text");
    await window.press("Ctrl+3");

    for (const [page, shown] of [
      ["rents.csv", "[role=gridcell]"],
      ["letter.txt", ".highlight"],
      ["hum.wav", ".range"],
      ["World map", ".scale"],
    ]) {
      await window.click(page, PAGES);
      await window.sees(shown, /\w/);
      await assertAccessible(window, page);
    }
  });
}
