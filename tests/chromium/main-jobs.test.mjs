// The main jobs in Chromium, which is the engine of the window on Windows.
import assert from "node:assert/strict";
import { test } from "node:test";
import { answerFileDialog } from "../support/desktop.mjs";
import { alike, isOutline, scan } from "../support/pictures.mjs";
import { ffmpeg, generated, position, ready } from "../support/recordings.mjs";
import { eventually } from "../support/waiting.mjs";
import { BANNER, DIALOG, PAGES, ROWS, STAGE, Window } from "../support/window.mjs";
import { assertNear, Workspace } from "../support/workspace.mjs";

const SEA_AND_LAND = [
  [211, 225, 232],
  [246, 243, 234],
];

test("in Chromium", async (t) => {
  const workspace = new Workspace(t);
  workspace.env.POSTIL_TEST_ENGINE = "chromium";
  const [sound, film] = [workspace.path("talk.flac"), workspace.path("film.mov")];
  await ffmpeg(...generated("sine=d=20:r=8000"), sound);
  await ffmpeg(
    ...generated("testsrc=d=2:s=320x240:r=5"),
    ...generated("sine=d=2"),
    ...["-c:v", "prores", "-c:a", "aac", film],
  );
  const window = await Window.open(workspace, "--offline");
  const { page, problems } = window.driver;

  async function open(path, name) {
    await workspace.postil("add", path);
    await window.click(name, PAGES);
    await window.sees("h1", new RegExp(name));
  }

  await t.test("a scan is added, drawn on and described, and a step undone", async () => {
    await window.press("Ctrl+o");
    await answerFileDialog("Add files", workspace.write("deed.png", scan()));
    const { toScreen: at, zoom } = await window.locateScan();
    await window.press("r");
    await window.drag(at([150, 100]), at([300, 200]), at([350, 300]));
    await window.type("a wax seal");
    await workspace.stores([["a wax seal"]]);
    const [{ x, y, w, h }] = await workspace.geometries();
    assertNear([x, y, w, h], [150, 100, 200, 200], 2 / zoom);
    assert.ok((await window.picture()).hasNear(at([250, 100]), 3, isOutline));
    await window.press("Escape", "v", "Delete");
    await workspace.stores([]);
    await window.press("Ctrl+z");
    await workspace.stores([["a wax seal"]]);
    await window.keepScreenshot("a scan in Chromium");
  });

  await t.test("the note is found and exported", async () => {
    await window.press("Ctrl+f");
    await window.type("wax");
    await window.sees(`${DIALOG} mark`, /^wax$/);
    await window.press("Escape");
    const { items } = await window.exportW3c(workspace);
    assert.match(JSON.stringify(items), /a wax seal/);
  });

  await t.test("the browser's own keys and menu do nothing, and AltGr types", async () => {
    const browserKeys = [
      ...["F5", "F7", "BrowserBack"].map((key) => ({ key })),
      ...["F5", "p", "s", "+"].map((key) => ({ key, ctrlKey: true })),
      { key: "ArrowLeft", altKey: true },
    ];
    const altGraph = ["@", "ę", "z", "Q"].map((key) => ({ key, ctrlKey: true, altKey: true }));
    // Chromium's own shortcuts act on no key that a test sends, so this asks which are left to it.
    const leftToBrowser = (keys) =>
      window.driver.evaluate((keys) => {
        const init = { bubbles: true, cancelable: true };
        const press = (key) => new KeyboardEvent("keydown", { ...key, ...init });
        return keys.filter((key) => document.activeElement.dispatchEvent(press(key)));
      }, keys);
    await window.click("", "#annotation-filter");
    assert.deepEqual(await leftToBrowser([...altGraph, ...browserKeys]), altGraph);
    await window.press("Ctrl+Shift+l");
    await window.counts("[aria-label='Light table']:focus", 1);
    assert.deepEqual(await leftToBrowser([{ key: "F3" }, { key: "F5" }]), []);
    await window.click("Back to the page");

    const showsMenu = (selector) =>
      page.$eval(selector, (element) =>
        element.dispatchEvent(new MouseEvent("contextmenu", { bubbles: true, cancelable: true })),
      );
    await page.$eval("h1", (title) => getSelection().selectAllChildren(title));
    assert.equal(await showsMenu("#app > footer"), false);
    assert.equal(await showsMenu("#annotation-filter"), true);
  });

  await t.test("a passage of a text is marked", async () => {
    await open(workspace.write("will.txt", "Know all men by these presents"), "will");
    const { x, y, height } = await window.boxOf("[role=textbox] p");
    await window.clickAt([x + 1, y + height / 2]);
    await window.press("Home", ...Array(8).fill("Shift+Right"), "Enter");
    await window.type("the opening");
    await window.sees(ROWS, /^the opening “Know all”$/);
  });

  await t.test("a recording plays", async () => {
    await open(sound, "talk");
    await ready(window);
    await window.click("Play");
    await eventually(async () => assert.ok((await position(window)) > 0.3));
  });

  await t.test("a ProRes film is said to be undecodable, and its viewing copy shows", async () => {
    await open(film, "film");
    await window.sees(BANNER, /cannot.*prores.*viewing copy/i);
    await window.keepScreenshot("a film in Chromium");
    await window.click("Make a viewing copy");
    await window.counts(BANNER, 0);
    await eventually(async () =>
      assert.equal(await page.$eval("video", ({ videoWidth }) => videoWidth), 320),
    );
  });

  await t.test("a silent FFV1 film is said not to play, with no advice for Linux", async () => {
    const master = workspace.path("master.mkv");
    await ffmpeg(...generated("testsrc=d=1:s=320x240:r=5"), "-c:v", "ffv1", master);
    await open(master, "master");
    await window.sees(BANNER, /cannot decode ffv1\. Its annotations can still be edited/i);
  });

  await t.test("a place is pinned on the world", async () => {
    await window.press("Ctrl+Shift+m");
    await window.sees("h1", /World map/);
    const stage = await window.boxOf(STAGE);
    await eventually(async () => {
      const picture = await window.picture();
      for (const colour of SEA_AND_LAND)
        assert.ok(picture.find((seen) => alike(seen, colour, 4), stage).length > 10_000);
    });
    await window.click("Point");
    await window.clickAt([stage.x + stage.width / 2, stage.y + stage.height / 2]);
    await window.type("an inn");
    await eventually(async () =>
      assert.match(await workspace.postil("export", "--format", "geojson"), /an inn/),
    );
  });

  assert.deepEqual(problems, []);
});
