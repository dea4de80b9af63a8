import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible } from "../support/accessibility.mjs";
import { alike, isOutline, scan } from "../support/pictures.mjs";
import { eventually } from "../support/waiting.mjs";
import { DIALOG, openScan, PAGES, ROWS, STAGE, Window } from "../support/window.mjs";
import { assertNear, run } from "../support/workspace.mjs";

const [FIRST, SECOND] = ["First", "Second"].map((which) => `[aria-label="${which} pane"]`);
const LINKS = "[data-relations]";
const COPY_PAPER = [170, 200, 220];

test("two panes are edited, locked together, linked, laid over each other and remembered", async (t) => {
  let { workspace, window } = await openScan(t, async (workspace, path) => {
    const copy = workspace.write("scans/facsimile.png", scan(COPY_PAPER));
    // At half the size and turned a quarter, so that its (x, y) is the deed's (2y, 900 - 2x).
    await run("vips", ["resize", copy, workspace.path("half.png"), 0.5]);
    await run("vips", [
      "rot",
      workspace.path("half.png"),
      workspace.path("scans/turned.png"),
      "d90",
    ]);
    await workspace.postil("add", copy, workspace.path("scans/turned.png"));
    await workspace.postil(
      "annotate",
      path,
      "--xywh",
      "150,100,250,200",
      "--text",
      "original seal",
    );
  });
  const locate = (pane, more) => window.locateScan({ stage: `${pane} ${STAGE}`, ...more });
  const links = async () =>
    JSON.parse(await workspace.postil("export", "--format", "w3c")).first.items.filter(
      ({ motivation }) => motivation === "linking",
    );

  await t.test("each pane has its own page, and the library serves the active one", async () => {
    await window.click("Two panes");
    await window.sees(`${SECOND} h1`, /facsimile/);
    await window.click("turned", PAGES);
    await window.sees("h1", /^deed.*\nturned/);
    await window.click("facsimile", PAGES);
    await window.sees("h1", /^deed.*\nfacsimile/);
    const right = await locate(SECOND);
    await window.click("Rectangle");
    await window.drag(right.toScreen([800, 600]), right.toScreen([1050, 800]));
    await window.type("copied seal");
    await workspace.stores([["original seal"], ["copied seal"]]);
    const { x, y, w, h } = (await workspace.geometries())[1];
    assertNear([x, y, w, h], [800, 600, 250, 200], 2 / right.zoom);
    assert.equal(
      (await workspace.canvases()).find(({ label }) => label.startsWith("facsimile")).annotations,
      1,
    );
    await window.press("F6");
    await window.sees(ROWS, /^original seal/);
  });

  await t.test(
    "a link is dragged across, listed at both ends, and never dangles unsaid",
    async () => {
      const [left, right] = [await locate(FIRST), await locate(SECOND)];
      await window.press("Shift+D");
      await window.drag(
        left.toScreen([300, 200]),
        left.toScreen([600, 300]),
        right.toScreen([900, 700]),
      );
      await window.click("copy of");
      await assertAccessible(window, "naming a link");
      await window.click("Link them");
      await window.sees(LINKS, /copy of → copied seal/);
      const [original, copied] = (await workspace.annotations()).map(({ id }) => id);
      const stored = JSON.stringify(await links());
      for (const part of [original, copied, "copy of"]) assert.ok(stored.includes(part), stored);

      await window.click("Close the second pane");
      await window.counts(STAGE, 1);
      await window.click("copy of", `${LINKS} button`);
      await window.sees(`${SECOND} h1`, /facsimile/);
      await window.press("F6");
      await window.sees(LINKS, /original seal copy of → this/);
      await assertAccessible(window, "two panes and a link");
      await window.press("Delete", "F6");
      await window.sees(LINKS, /in the trash/);
      await window.click("Restore", `${LINKS} button`);
      await window.click("Remove the link");
      await window.counts(LINKS, 0);
      assert.deepEqual(await links(), []);

      await window.command("Link to another");
      await window.type("copied");
      await window.press("Enter");
      await window.counts("[data-relation-name]:focus", 1);
      await window.type("same hand");
      await window.press("Enter");
      await window.sees(LINKS, /same hand → copied seal/);
      await window.counts(DIALOG, 0);
    },
  );

  await t.test("locked, they pan and zoom together, and reopen so", async () => {
    await window.click("Pan and zoom together");
    async function assertTogether(zoom) {
      const views = [await locate(FIRST, { zoom }), await locate(SECOND, { zoom })];
      const boxes = [
        await window.boxOf(`${FIRST} ${STAGE}`),
        await window.boxOf(`${SECOND} ${STAGE}`),
      ];
      const middles = views.map((view, index) => {
        const { x, y, width, height } = boxes[index];
        return view.toScan([x + width / 2, y + height / 2]);
      });
      assertNear(middles[0], middles[1], 6);
      return middles[0];
    }
    await window.press("1");
    const left = await locate(FIRST, { zoom: 1 });
    await window.drag(
      left.toScreen([600, 620]),
      left.toScreen([605, 630]),
      left.toScreen([630, 690]),
    );
    const middle = await assertTogether(1);
    assert.ok(middle[1] < 400, "the drag has panned");

    await window.quit();
    window = await Window.open(workspace);
    await window.sees("h1", /^deed.*\nfacsimile/);
    assertNear(await assertTogether(1), middle, 3);
    await window.counts("[aria-label='Pan and zoom together'][aria-pressed=true]", 1);
    await window.click("Close the second pane");
  });

  await t.test(
    "a picture laid over the page is aligned by two points or three, and shown by a curtain",
    async () => {
      await window.click("Select", "main button");
      await window.press("Escape", "0");
      const page = await window.locateScan();
      await window.command("Lay a picture");
      await window.type("turned");
      await window.press("Enter");
      await window.click("Align");
      // Until it is aligned, it is fitted into the page: one and a half times its size, and centred.
      const onTurned = ([x, y]) => [262.5 + (1.5 * (900 - y)) / 2, (1.5 * x) / 2];
      for (const [index, point] of [
        [100, 800],
        [1100, 200],
      ].entries()) {
        await window.sees("main", new RegExp(`Point ${index + 1}: click a landmark`));
        await window.clickAt(page.toScreen(point));
        await window.sees("main", /click the same on turned/);
        await window.clickAt(page.toScreen(onTurned(point)));
      }
      await window.click("Curtain", "label");
      await eventually(async () => {
        const picture = await window.picture();
        assert.ok(
          alike(picture.colourAt(page.toScreen([1150, 850])), COPY_PAPER, 8),
          "the copy is on the right",
        );
        assert.ok(
          !alike(picture.colourAt(page.toScreen([50, 850])), COPY_PAPER, 8),
          "the deed is on the left",
        );
        assert.ok(
          picture.hasNear(page.toScreen([300, 300]), 3, isOutline),
          "shapes show on both sides",
        );
        // The green mark is now the copy's, and lies where the deed's did.
        assertNear(
          picture.locateScan(await window.boxOf(STAGE)).toScreen([700, 350]),
          page.toScreen([700, 350]),
          3,
        );
      });
      await assertAccessible(window, "an overlay");

      // A third point that is wrong on purpose moves the green mark, and leaves the first two alone.
      await window.click("Third point");
      await window.clickAt(page.toScreen([700, 250]));
      await window.sees("main", /Point 3: click the same/);
      await window.clickAt(page.toScreen(onTurned([700, 350])));
      const curtain = await window.boxOf(".curtain");
      await window.drag(
        [curtain.x + 7, 500],
        [curtain.x - 50, 500],
        [page.toScreen([200, 0])[0], 500],
      );
      await eventually(async () => {
        const picture = await window.picture();
        assertNear(
          picture.locateScan(await window.boxOf(STAGE)).toScreen([700, 350]),
          page.toScreen([700, 250]),
          4,
        );
        assert.ok(
          alike(picture.colourAt(page.toScreen([400, 700])), COPY_PAPER, 8),
          "the curtain is drawn back",
        );
      });
      await window.click("Take off the picture");
      await window.counts(".overlaid", 0);
      assert.equal((await workspace.annotations()).length, 3, "only the two and their link");
    },
  );
});
