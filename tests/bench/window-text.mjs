// A 12-megapixel page with 10,000 words, its text panel open and its lines outlined, against the
// same page with no text.
import { test } from "node:test";
import { FRAMES, gesture, inPage, percentile, turnPage } from "../support/frames.mjs";
import { scan } from "../support/pictures.mjs";
import { STAGE, Window } from "../support/window.mjs";
import { run, Workspace } from "../support/workspace.mjs";
import { reportRatio, RUNS } from "./measure.mjs";

const [WIDTH, HEIGHT] = [4000, 3000];
const [COLUMNS, LINES, WORDS] = [8, 125, 10];

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("");
const box = (x, y, width) => `HPOS="${x}" VPOS="${y}" WIDTH="${width}" HEIGHT="18"`;

function newspaper() {
  const line = (x, y) =>
    `<TextLine ${box(x, y, 46 * WORDS)}>${times(
      WORDS,
      (word) => `<String CONTENT="w${(x + y * word) % 997}" ${box(x + 46 * word, y, 40)}/>`,
    )}</TextLine>`;
  const blocks = times(
    COLUMNS,
    (column) =>
      `<TextBlock>${times(LINES, (row) => line(50 + 490 * column, 50 + 23 * row))}</TextBlock>`,
  );
  return `<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#">
    <Description><MeasurementUnit>pixel</MeasurementUnit></Description>
    <Layout><Page WIDTH="${WIDTH}" HEIGHT="${HEIGHT}"><PrintSpace>${blocks}</PrintSpace></Page></Layout></alto>`;
}

test("a page with many words", async (t) => {
  const workspace = new Workspace(t);
  const original = workspace.write("scan.png", scan());
  for (const index of [0, 1, 2]) {
    const file = workspace.write(`pages/${index}.jpg`, "");
    await run("vips", ["resize", original, `${file}[Q=${80 + index}]`, WIDTH / 1200]);
  }
  workspace.write("pages/2.xml", newspaper());
  await workspace.postil("add", workspace.path("pages"));
  const window = await Window.open(workspace);
  await window.click("Text panel");
  await window.locateScan();
  // A gesture sends all its events to the element that it first hit, and layers come and go.
  await window.driver.evaluate(() => {
    document.querySelector(".ol-layers").style.pointerEvents = "none";
  });

  const [bare, full] = [
    { pan: [], zoom: [] },
    { pan: [], zoom: [] },
  ];
  const pages = [
    [bare, /No text yet/],
    [full, /1,000/],
  ];
  // The pages take turns, so that they share the machine's moods.
  for (let round = 0; round < RUNS; round++) {
    for (const [result, panel] of pages) {
      const { ready } = await inPage(window.driver, turnPage);
      result.ready = Math.min(ready, result.ready ?? Infinity);
      await window.sees("[data-page-text]", panel);
      const { x, y, width, height } = await window.boxOf(STAGE);
      const middle = [x + width / 2, y + height / 2];
      for (const kind of ["pan", "zoom"])
        result[kind].push(...(await inPage(window.driver, gesture, kind, middle, FRAMES)).times);
    }
    if (round === RUNS - 1) break;
    for (const page of [/1\.jpg/, /0\.jpg/]) {
      await window.press("PageUp");
      await window.sees("h1", page);
    }
  }
  for (const [kind, target] of [["pan", 1.3], ["zoom"]]) {
    for (const [name, share] of Object.entries({ median: 0.5, "95th percentile": 0.95 })) {
      const [ours, theirs] = [full, bare].map((page) => percentile(page[kind], share));
      reportRatio(`10,000 words against none, ${kind}, ${name}`, ours, theirs, target);
    }
  }
  reportRatio("10,000 words against none, page turn", full.ready, bare.ready);
});
