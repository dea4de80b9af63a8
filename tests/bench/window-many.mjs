// Dragging 1,000 selected shapes against dragging one, two panes that pan together against one
// pane, and how soon the scissors' line follows the pointer. The pages have 12 megapixels.
import assert from "node:assert/strict";
import { test } from "node:test";
import { w3cAnnotation } from "../support/documents.mjs";
import { FRAMES, gesture, inPage, percentile } from "../support/frames.mjs";
import { ROWS, STAGE, Window } from "../support/window.mjs";
import { root, run, Workspace } from "../support/workspace.mjs";
import { reportAmount, reportRatio, RUNS } from "./measure.mjs";

/** The first is in the middle of the page, where the drags take hold. */
const cellOf = (n) =>
  n === 0 ? "1900,1400,200,200" : `${400 + (n % 40) * 80},${400 + Math.floor(n / 40) * 86},60,60`;

/**
 * Moves the pointer round a click, one step to a frame. Gives the number of frames from each step
 * until the pixel under the pointer has the line's colour, and the time that the step itself took.
 */
async function followLine([x, y], steps) {
  const frame = () => new Promise(requestAnimationFrame);
  const target = document.elementFromPoint(x, y);
  function isDrawnAt(clientX, clientY) {
    const canvas = [...document.querySelectorAll("[role=application] canvas")].at(-1);
    const { left, top } = canvas.getBoundingClientRect();
    const { data } = canvas
      .getContext("2d")
      .getImageData(clientX - left - 1, clientY - top - 1, 3, 3);
    return data.some(
      (red, at) =>
        at % 4 === 0 && red > 240 && Math.abs(data[at + 1] - 197) < 12 && data[at + 2] < 90,
    );
  }
  const results = [];
  for (let step = 0; step < steps; step++) {
    const [clientX, clientY] = [Math.cos, Math.sin].map((part, axis) =>
      Math.round([x, y][axis] + (40 + 4 * step) * part(step / 3)),
    );
    await frame();
    await new Promise((next) => setTimeout(next));
    const started = performance.now();
    const init = { clientX, clientY, bubbles: true, pointerId: 1, pointerType: "mouse" };
    target.dispatchEvent(new PointerEvent("pointermove", init));
    const work = performance.now() - started;
    await Promise.resolve();
    let frames = 0;
    do await frame();
    while (++frames < 30 && !isDrawnAt(clientX, clientY));
    results.push({ frames, work, time: performance.now() - started });
  }
  return results;
}

test("many shapes, two panes and the scissors", async (t) => {
  const workspace = new Workspace(t);
  for (const page of [0, 1, 2]) {
    const file = workspace.write(`pages/${page}.jpg`, "");
    await run("vips", [
      "thumbnail",
      `${root}/assets/sample/deed.jpg`,
      `${file}[Q=${80 + page}]`,
      4000,
      "--height",
      3000,
      "--size",
      "force",
    ]);
    await workspace.postil("add", file);
  }
  for (const { id } of (await workspace.canvases()).slice(0, 2)) {
    const shapes = Array.from({ length: 1000 }, (_, n) =>
      w3cAnnotation(`${id}-${n}`, id, cellOf(n), { value: `entry ${n}` }),
    );
    await workspace.postil("import", workspace.write("shapes.json", shapes));
  }
  const window = await Window.open(workspace);
  async function middleOf(count) {
    await window.counts(`${STAGE}[aria-busy=false]`, count);
    const { x, y, width, height } = await window.boxOf(STAGE);
    return [Math.round(x + width / 2), Math.round(y + height / 2)];
  }
  const frames = { one: [], many: [], pane: [], panes: [] };
  const record = async (name, count) =>
    frames[name].push(
      ...(await inPage(window.driver, gesture, "drag", await middleOf(count), FRAMES)).times,
    );
  /** Also shows that the drag took hold of shapes, and did not merely pan. */
  async function undo() {
    await window.counts("[aria-label='Undo edit']", 1);
    await window.press("Ctrl+z");
    await window.counts("[aria-label='Undo edit']", 0);
    await window.click("", `${ROWS}[aria-posinset='1']`);
  }

  await window.click("entry 0", ROWS);
  for (let round = 0; round < RUNS; round++) {
    await record("one", 1);
    await undo();
    await window.press("Ctrl+a");
    await window.sees("aside h3", /1,000 selected/);
    await record("many", 1);
    await undo();
  }
  await window.click("Select", "main button");
  await window.press("Escape", "1");
  for (let round = 0; round < RUNS; round++) {
    await record("pane", 1);
    await window.click("Two panes");
    await middleOf(2);
    await window.press("1");
    await window.click("Pan and zoom together");
    await record("panes", 2);
    await window.click("Close the second pane");
  }
  for (const [share, name] of [
    [0.5, "median"],
    [0.95, "95th percentile"],
  ]) {
    const of = (kind) => percentile(frames[kind], share);
    reportRatio(`Dragging 1,000 selected shapes against one, ${name}`, of("many"), of("one"), 2);
    reportRatio(`Two locked panes against one, pan, ${name}`, of("panes"), of("pane"), 1.5);
  }

  await window.press("PageDown", "PageDown");
  await window.counts(ROWS, 0);
  for (const [key, zoom] of [
    ["1", "at 100%"],
    ["0", "fitted"],
  ]) {
    await window.press(key, "i");
    const middle = await middleOf(1);
    await window.clickAt(middle);
    const steps = await inPage(window.driver, followLine, middle, 60);
    const worst = (name, share) =>
      percentile(
        steps.map((step) => step[name]),
        share,
      );
    assert.ok(worst("frames", 0.5) < 30, "the line was never seen");
    reportAmount(
      `The scissors' line behind the pointer, ${zoom}, 95th percentile`,
      worst("frames", 0.95),
      "frames",
      2,
    );
    reportRatio(
      `The same in time, against a frame of panning`,
      worst("time", 0.95),
      percentile(frames.pane, 0.95),
      2,
    );
    reportRatio(
      `Finding the edge, median, against a frame of panning`,
      worst("work", 0.5),
      percentile(frames.pane, 0.5),
    );
    await window.press("Escape");
  }
});
