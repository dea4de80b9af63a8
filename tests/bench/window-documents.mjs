// Scrolling a 1 MB text with 1,000 highlights, and a table of 100,000 rows, against documents that
// are only just long enough to scroll.
import { test } from "node:test";
import { FRAMES, inPage, percentile } from "../support/frames.mjs";
import { PAGES, Window } from "../support/window.mjs";
import { Workspace } from "../support/workspace.mjs";
import { reportRatio } from "./measure.mjs";

const SENTENCE =
  "holds one messuage and thirty acres of the lord, and pays for it yearly at the four terms. ";
const paragraphs = (count) =>
  Array.from({ length: count }, (_, n) => `Tenant ${n} ${SENTENCE.repeat(5)}`).join("\n\n");
const table = (count) =>
  Array.from({ length: count }, (_, n) => `tenant ${n},${n * 3},a,b,c`).join("\n");

/** Scrolls on by 60 pixels a frame, and turns round at either end. */
async function scroll(frames) {
  const stage = document.querySelector("[data-viewer]");
  const scroller = stage.matches("[role=grid]") ? stage : stage.parentElement;
  const times = [];
  let [by, before] = [60, await new Promise(requestAnimationFrame).then(() => performance.now())];
  while (times.length < frames) {
    const was = scroller.scrollTop;
    scroller.scrollTop += by;
    if (scroller.scrollTop === was) scroller.scrollTop += by = -by;
    await new Promise(requestAnimationFrame);
    times.push(-before + (before = performance.now()));
  }
  return times;
}

test("long documents", async (t) => {
  const workspace = new Workspace(t);
  const files = {
    "short.txt": paragraphs(8),
    "long.txt": paragraphs(2200),
    "short.csv": table(50),
    "long.csv": table(100_000),
  };
  await workspace.postil(
    "add",
    ...Object.entries(files).map(([name, text]) => workspace.write(`box/${name}`, text)),
  );
  const { id: source } = (await workspace.canvases()).find(({ label }) => label === "long.txt");
  const highlights = Array.from({ length: 1000 }, (_, n) => {
    const target = {
      source,
      selector: { type: "TextPositionSelector", start: n * 1000, end: n * 1000 + 120 },
    };
    return {
      "@context": "http://www.w3.org/ns/anno.jsonld",
      id: `urn:example:${n}`,
      type: "Annotation",
      target,
    };
  });
  await workspace.postil("import", workspace.write("highlights.json", highlights));

  const window = await Window.open(workspace);
  const times = {};
  for (const name of Object.keys(files)) {
    await window.click(name, PAGES);
    await window.sees("h1", new RegExp(name));
    await window.sees(name === "long.txt" ? ".highlight" : "[data-viewer]", /enant 0/);
    await inPage(window.driver, scroll, 10);
    times[name] = await inPage(window.driver, scroll, 3 * FRAMES);
  }
  for (const [what, kind] of [
    ["a 1 MB text with 1,000 highlights", "txt"],
    ["a table of 100,000 rows", "csv"],
  ]) {
    for (const [name, share] of [
      ["median", 0.5],
      ["95th percentile", 0.95],
    ]) {
      reportRatio(
        `Scrolling ${what}, against one page, ${name}`,
        percentile(times[`long.${kind}`], share),
        percentile(times[`short.${kind}`], share),
        2,
      );
    }
  }
});
