import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible } from "../support/accessibility.mjs";
import { isOutline, scan } from "../support/pictures.mjs";
import { eventually } from "../support/waiting.mjs";
import { DIALOG, MENU, openScan, PAGES, ROWS, STAGE } from "../support/window.mjs";
import { assertNear } from "../support/workspace.mjs";

const SELECTED = `${ROWS}[aria-selected=true]`;
const BOXES = { a: [150, 100, 200, 100], b: [300, 150, 200, 100], c: [800, 600, 100, 100] };

const boxOf = ({ bounds: { minX, minY, maxX, maxY } }) => [minX, minY, maxX - minX, maxY - minY];

test("many shapes are selected, changed, combined, copied, locked and hidden at once", async (t) => {
  const { workspace, window, view } = await openScan(t, async (workspace, path) => {
    for (const [text, box] of Object.entries(BOXES))
      await workspace.postil("annotate", path, "--xywh", box, "--text", text);
  });
  const { a, b, c } = BOXES;
  const at = view.toScreen;
  const stores = (boxes, tolerance = 0) =>
    eventually(async () => assertNear((await workspace.geometries()).map(boxOf), boxes, tolerance));
  const selects = (names) => window.sees(SELECTED, new RegExp(`^${[...names].join(" .*\n")} .*$`));
  const shifted = ([x, y, w, h], [right, down]) => [x + right, y + down, w, h];

  await t.test("by Shift-click, a marquee, Select all and the list", async () => {
    await window.clickAt(at([200, 120]));
    await window.holding("Shift", () => window.clickAt(at([850, 650])));
    await selects("ac");
    await window.holding("Shift", () => window.clickAt(at([200, 120])));
    await selects("c");
    await window.press("Ctrl+a");
    await selects("abc");
    await window.click("c", ROWS);
    await window.press("Shift+Up");
    await selects("bc");
    await window.holding("Ctrl", () => window.click("a", ROWS));
    await selects("abc");
    await window.click("Select none");
    // Only what lies wholly inside it.
    await window.holding("Shift", () => window.drag(at([100, 50]), at([400, 400]), at([850, 650])));
    await selects("ab");
    await window.sees("aside h3", /2 selected/);
  });

  await t.test("moving, tagging, reviewing and deleting are one step each", async () => {
    await window.drag(at([200, 120]), at([220, 300]), at([240, 620]));
    await stores([shifted(a, [40, 500]), shifted(b, [40, 500]), c], 3 / view.zoom);
    await window.press("Ctrl+z");
    await stores([a, b, c]);
    await window.press("Right", "Right", "Shift+Down");
    await stores([shifted(a, [2, 10]), shifted(b, [2, 10]), c]);
    // An arrow that comes before the undo has been answered starts from where the undo leaves them.
    await window.counts("[data-caught-up=true]", 1);
    await window.driver.evaluate(() => {
      for (const key of [{ key: "z", ctrlKey: true }, { key: "ArrowLeft" }])
        document.activeElement.dispatchEvent(
          new KeyboardEvent("keydown", { ...key, bubbles: true, cancelable: true }),
        );
    });
    await stores([shifted(a, [-1, 0]), shifted(b, [-1, 0]), c]);
    await window.press("Ctrl+z");
    await stores([a, b, c]);

    await window.press("t");
    await window.type("seal,");
    await workspace.stores([["a", "seal"], ["b", "seal"], ["c"]]);
    await window.rightClickAt(at([200, 120]));
    await assertAccessible(window, "the right-click menu");
    await window.choose("Approve");
    await eventually(async () =>
      assert.equal((await workspace.postil("search", "review:approved")).split("\n").length, 2),
    );
    await window.press("Ctrl+z");
    await workspace.stores([["a", "seal"], ["b", "seal"], ["c"]]);
    await assertAccessible(window, "a selection of many");
    await window.press("Delete");
    await stores([c]);
    await window.press("Ctrl+z");
    await stores([a, b, c]);
  });

  await t.test("areas are joined, subtracted and split", async () => {
    const selectBoth = async () => {
      await window.click("a", ROWS);
      await window.holding("Shift", () => window.click("b", ROWS));
      await selects("ab");
    };
    await selectBoth();
    await window.press("Shift+F10");
    await window.counts(MENU, 1);
    await window.press("j", "Enter");
    await stores([[150, 100, 350, 150], c]);
    assert.equal((await workspace.geometries())[0].points.length, 8);
    await window.press("Ctrl+z");
    await selectBoth();
    await window.command("Subtract");
    await eventually(async () =>
      assert.deepEqual((await workspace.geometries())[0].points?.map(String).sort(), [
        "150,100",
        "150,200",
        "300,150",
        "300,200",
        "350,100",
        "350,150",
      ]),
    );
    await window.press("Ctrl+z");
    await stores([a, b, c]);

    await window.click("a", ROWS);
    await window.holding("Ctrl", () => window.click("c", ROWS));
    await window.press("j");
    await stores([[150, 100, 750, 600], b]);
    await window.counts("[data-editor]", 1);
    await window.command("Separate its parts");
    await stores([a, b, c]);
    await window.counts(SELECTED, 2);
    await window.press("Ctrl+z", "Ctrl+z");
    await workspace.stores([["a", "seal"], ["b", "seal"], ["c"]]);

    await window.rightClickAt(at([850, 650]));
    await window.choose("Split along a line");
    await window.drag(at([870, 550]), at([870, 750]));
    await stores([a, b, [800, 600, 70, 100], [870, 600, 30, 100]], 3 / view.zoom);
    await window.press("Ctrl+z");
    await stores([a, b, c]);
  });

  await t.test("a locked shape stays, a hidden one goes, and labels show", async () => {
    await window.click("c", ROWS);
    await window.press("q", "Ctrl+a");
    await window.drag(at([200, 120]), at([200, 150]), at([200, 220]));
    await stores([shifted(a, [0, 100]), shifted(b, [0, 100]), c], 3 / view.zoom);
    await window.sees("main", /1 is locked/);
    await window.press("Ctrl+z");
    await stores([a, b, c]);
    await window.press("Escape", "Shift+T");
    await window.sees(".shape-labels span", /^seal\nseal\nc$/);

    await window.command("Show and hide");
    await window.click("No tag", `${DIALOG} label`);
    await assertAccessible(window, "showing and hiding");
    await window.press("Escape");
    await window.sees("aside", /1 hidden/);
    await window.counts(ROWS, 2);
    await eventually(async () =>
      assert.ok(!(await window.picture()).hasNear(at([850, 700]), 3, isOutline)),
    );
  });

  await t.test("shapes are pasted beside themselves, and onto another page", async () => {
    await window.press("Ctrl+a", "Ctrl+c", "Ctrl+v");
    const by = Math.ceil(16 / view.zoom);
    await stores([a, b, c, shifted(a, [by, by]), shifted(b, [by, by])], 1);
    await window.press("Ctrl+z");
    await stores([a, b, c]);
    await workspace.postil("add", workspace.write("scans/form.png", scan([230, 220, 200])));
    await window.sees("nav", /form/);
    await window.press("PageDown");
    await window.sees("h1", /form/);
    await window.counts(`${STAGE}[aria-busy=false]`, 1);
    await window.press("Ctrl+v");
    await stores([a, b, c, a, b]);
    assert.deepEqual(
      (await workspace.canvases()).map(({ annotations }) => annotations),
      [3, 2],
    );
    await selects("ab");

    for (const page of [2, 3])
      await workspace.postil(
        "add",
        workspace.write(`scans/form${page}.png`, scan([230, 220, page])),
      );
    await window.sees("nav", /form3/);
    await window.press("Ctrl+c");
    await window.command("Paste onto a range");
    await assertAccessible(window, "pasting onto pages");
    await window.click("Paste onto 2 pages");
    await stores([a, b, c, a, b, a, b, a, b]);
    await window.press("Ctrl+z");
    await stores([a, b, c, a, b]);
  });

  await t.test("places on the world move together too", async () => {
    for (const east of [10, 12])
      await workspace.postil("annotate", "world", "--wkt", `POINT(${east} 50)`, "--text", "inn");
    await window.click("World map", PAGES);
    await window.click("Show all");
    await window.sees(ROWS, /inn.*\ninn/);
    await window.click("Select", "main button");
    await window.press("Ctrl+a", "Shift+Right");
    await eventually(async () => {
      const { features } = JSON.parse(await workspace.postil("export", "--format", "geojson"));
      const [first, second] = features.map(({ geometry }) => geometry.coordinates);
      assert.ok(first[0] > 10.001, "they have moved east");
      assertNear([second[0] - first[0], first[1], second[1]], [2, 50, 50], 1e-5);
    });
  });
});

test("the last kind of text is remembered, and tags are completed, put on keys and deleted", async (t) => {
  const { workspace, window, view } = await openScan(t, (workspace, path) =>
    workspace.postil("annotate", path, "--xywh", BOXES.a, "--tag", "person"),
  );
  const draw = (y) => window.drag(view.toScreen([800, y]), view.toScreen([1000, y + 80]));
  await window.press("r");
  await draw(100);
  await window.counts("[data-field=text]:focus", 1);
  await window.press("Ctrl+Shift+T");
  await window.counts(".transcription textarea:focus", 1);
  await window.type("Know all");
  await window.press("Escape", "t");
  await window.type("per");
  await window.press("Enter");
  await window.type("pe,wax,");
  await draw(300);
  await window.type("men by these");
  await window.sees(ROWS, /Know all person pe wax\nmen by these/);
  await workspace.stores([["person"], ["Know all", "person", "pe", "wax"], ["men by these"]]);
  assert.equal((await workspace.annotations())[2].bodies[0].purpose, "transcribing");

  await window.command("Manage tags");
  await window.click("wax", `${DIALOG} [role=option]`);
  await window.click("2", `${DIALOG} label`);
  await window.counts(`${DIALOG} kbd`, 1);
  await window.click("person", `${DIALOG} [role=option]`);
  await window.click("Delete this tag");
  await window.click("Delete the tag");
  await window.counts(DIALOG, 1);
  await window.click("Close");
  await window.click("men by", ROWS);
  await window.press("2");
  await workspace.stores([[], ["Know all", "pe", "wax"], ["men by these", "wax"]]);
  await window.sees(ROWS, /men by these wax/);
  await window.press("2");
  await workspace.stores([[], ["Know all", "pe", "wax"], ["men by these"]]);
});
