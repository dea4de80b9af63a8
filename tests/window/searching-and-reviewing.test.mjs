import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { answerFileDialog } from "../support/desktop.mjs";
import { alike, scan } from "../support/pictures.mjs";
import { eventually } from "../support/waiting.mjs";
import { DIALOG, openScan, ROWS, Window } from "../support/window.mjs";

const RESULTS = `${DIALOG} [role=option]`;

test("a search finds across pages, goes to the spot, and tags and reports its results", async (t) => {
  const { workspace, window } = await openScan(t, async (workspace, path) => {
    const verso = workspace.write("scans/verso.png", scan([200, 200, 200]));
    await workspace.postil("add", verso);
    await workspace.postil(
      "annotate",
      path,
      "--xywh",
      "480,330,100,60",
      "--text",
      "Sceau brisé",
      "--tag",
      "wax",
    );
    await workspace.postil(
      "annotate",
      verso,
      "--xywh",
      "680,330,100,60",
      "--text",
      "a second sceau",
    );
    await workspace.postil("annotate", verso, "--text", "unrelated");
  });
  await window.press("Ctrl+f");
  await window.counts(RESULTS, 3);
  await window.type("BRISE");
  await window.sees(RESULTS, /^Sceau brisé scans \/ deed\.png · p\. 1 wax$/);
  await window.press("Ctrl+a");
  await window.type("sceau");
  await window.counts(RESULTS, 2);
  await window.click("Show as a gallery");
  await window.counts(`${RESULTS} img`, 2);
  const [first, second] = [
    await window.boxOf("[role=option]", "a second"),
    await window.boxOf("[role=option]", "Sceau"),
  ];
  assert.ok(first.y === second.y && first.x < second.x, "the results lie side by side");
  await window.click("a second", "[role=option]");
  await window.sees("h1", /verso/);
  await window.sees(`${ROWS}[aria-selected=true]`, /a second sceau/);

  await window.press("Ctrl+f");
  await window.click("Tag the results");
  await window.type("seal");
  await window.press("Enter");
  await window.sees("main", /Tagged 2 annotations/);
  await window.press("Ctrl+f", "Ctrl+a");
  await window.type("tag:seal");
  await window.counts(RESULTS, 2);
  await window.click("Export the results");
  await window.click("Report (HTML)", "label");
  await window.click("Export…");
  await answerFileDialog("Export annotations", workspace.path("report.html"));
  await window.sees("main", /Exported 2 annotations/);
  assert.doesNotMatch(readFileSync(workspace.path("report.html"), "utf8"), /unrelated/);

  await window.press("Ctrl+z");
  await eventually(async () => assert.ok(!(await workspace.texts()).flat().includes("seal")));
});

test("tags are merged and coloured, and a vocabulary's term is stored with its IRI", async (t) => {
  const { workspace, window, view } = await openScan(t, async (workspace, path) => {
    await workspace.postil(
      "annotate",
      path,
      "--xywh",
      "100,100,200,100",
      "--text",
      "one",
      "--tag",
      "seal",
    );
    await workspace.postil(
      "annotate",
      path,
      "--xywh",
      "800,600,200,100",
      "--text",
      "two",
      "--tag",
      "seals",
    );
  });
  await window.command("Manage tags");
  await window.click("seals", "[role=option]");
  await window.click("Name", "label");
  await window.press("End", "Backspace");
  await window.click("Merge the two");
  await window.sees(RESULTS, /^seal 2$/);
  await window.click("Colour 4");
  await window.click("Close");
  await eventually(async () => {
    const isPink = (colour) => alike(colour, [255, 122, 209], 40);
    assert.ok((await window.picture()).hasNear(view.toScreen([900, 600]), 3, isPink));
  });

  await window.command("Vocabularies");
  await window.click("Load a vocabulary");
  await answerFileDialog(
    "Load a vocabulary",
    workspace.write("terms.csv", "iri,label\nurn:example:vellum,vellum\n"),
  );
  await window.sees(DIALOG, /1 term/);
  await window.click("Close");
  // A plain tag with the term's label must not keep the term out.
  await workspace.postil("edit", (await workspace.annotations())[0].id, "--tag", "vellum");
  await window.sees(ROWS, /one seal vellum/);
  await window.click("one", ROWS);
  await window.press("t");
  await window.type("vel");
  await window.sees("aside li[role=option]", /vellum term/);
  await window.press("Down", "Enter");
  await eventually(async () =>
    assert.match(await workspace.postil("export"), /urn:example:vellum/),
  );
});

test("an annotation is answered, approved and taken back to an earlier version", async (t) => {
  const { workspace, window } = await openScan(t, async (workspace, path) => {
    const id = await workspace.postil(
      "annotate",
      path,
      "--xywh",
      "100,100,200,100",
      "--text",
      "1782",
    );
    await workspace.postil("annotate", path, "--text", "later");
    await workspace.postil("edit", id, "--text", "1732");
  });
  await window.click("1732", ROWS);
  await window.click("Reply");
  await window.type("an eight, surely");
  await window.sees(ROWS, /^1732.*\nan eight, surely Reply\nlater/);

  await window.click("1732", ROWS);
  await window.click("History");
  await window.click("", `${DIALOG} [role=option]:last-child`);
  await window.sees(DIALOG, /Note 1782/);
  await window.click("Restore this version");
  await window.sees(ROWS, /^1782/);
  await window.click("Approve");
  await window.counts(`${ROWS} [aria-label=Approved]`, 1);
  assert.match(await workspace.postil("search", "review:approved", "--json"), /1782/);
});

test("the language changes at once and is kept, and a right-to-left note reads from the right", async (t) => {
  const { workspace, window } = await openScan(t, (workspace, path) =>
    workspace.postil("annotate", path, "--text", "ختم الشمع"),
  );
  await window.click("", ROWS);
  assert.equal(
    await window.driver.evaluate(
      () => getComputedStyle(document.querySelector("aside textarea")).direction,
    ),
    "rtl",
  );
  await window.command("Settings");
  await window.click("Deutsch", "label");
  await window.click("Apply");
  await window.sees("footer", /Gespeichert Seite 1 von 1/);
  await window.click("Weltkarte");
  await window.sees("h1", /^Weltkarte$/);
  await window.quit();
  await (await Window.open(workspace)).sees("aside h2", /Annotationen/);
});

test("a failure in the backend is told in the window's language", async (t) => {
  const { window } = await openScan(t, (workspace) => (workspace.env.LANGUAGE = "fr"));
  await window.command("Coller une forme SVG");
  await window.type("<svg/>");
  await window.click("Ajouter la forme");
  await window.sees(`${DIALOG} [role=alert]`, /^Le SVG ne contient aucune forme/);
});
