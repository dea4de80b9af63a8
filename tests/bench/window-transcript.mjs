// A three-hour interview with 10,000 passages against one with ten: scrolling the transcript, and
// following the playhead.
import assert from "node:assert/strict";
import { appendFileSync, copyFileSync } from "node:fs";
import { test } from "node:test";
import { inPage, percentile } from "../support/frames.mjs";
import {
  ffmpeg,
  generated,
  position,
  ready,
  subtitles,
  TRANSCRIPT,
  typeInto,
} from "../support/recordings.mjs";
import { Window } from "../support/window.mjs";
import { Workspace } from "../support/workspace.mjs";
import { input, reportRatio, RUNS } from "./measure.mjs";

const SECONDS = 3 * 3600;
/** Both have passages of this length, so that as much changes on screen in either. */
const EACH = SECONDS / 10_000;
const FRAMES = 90;
const WORDS = "we walked down to the mill before it was light and the water was over the road ";

/** Each frame's time in milliseconds. With a `step`, the transcript is scrolled, and turned at its ends. */
async function watch(selector, step, frames) {
  const frame = () => new Promise(requestAnimationFrame);
  const list = document.querySelector(selector);
  const times = [];
  let before = (await frame(), performance.now());
  while (times.length < frames) {
    const next = list.scrollTop + step;
    if (next < 0 || next > list.scrollHeight - list.clientHeight) step = -step;
    if (step) list.scrollTop += step;
    await frame();
    times.push(-before + (before = performance.now()));
  }
  return times;
}

test("a long transcript", async (t) => {
  const workspace = new Workspace(t);
  const sound = await input("three-hours.flac", (path) =>
    ffmpeg(...generated(`sine=d=${SECONDS}:r=8000`), "-compression_level", 0, path),
  );
  // The ten lie where the ten thousand are measured, in the middle.
  for (const [name, first, count] of [
    ["a-few", 5000, 10],
    ["b-many", 0, 10_000],
  ]) {
    const file = workspace.path(`${name}.flac`);
    copyFileSync(sound, file);
    // Two files with the same bytes would be one canvas.
    appendFileSync(file, name);
    const cues = Array.from({ length: count }, (_, index) => first + index).map((n) => [
      n * EACH,
      (n + 1) * EACH,
      ["Ada", "Tom"][n % 2],
      `${n} ${WORDS.repeat(1 + (n % 3))}`.trim(),
    ]);
    await workspace.postil("add", file);
    await workspace.postil("import", workspace.write("cues.vtt", subtitles(cues)), "--onto", file);
  }

  const window = await Window.open(workspace);
  const frames = {};
  async function record(name, step) {
    (frames[name] ??= []).push(...(await inPage(window.driver, watch, TRANSCRIPT, step, FRAMES)));
  }
  async function follow(name) {
    await window.press("Space");
    await record(name, 0);
    await window.press("Space");
    assert.ok((await position(window)) > SECONDS / 2 + 1, "it did not play");
    await window.sees(`${TRANSCRIPT} [aria-current]`, / 50\d\d we walked/);
  }
  for (let round = 0; round < RUNS; round++) {
    for (const [size, turn] of [
      ["few", "PageDown"],
      ["many", "PageUp"],
    ]) {
      await window.sees("h1", new RegExp(size));
      await ready(window);
      await window.counts("[aria-label^='Propose passages']:enabled", 1);
      await typeInto(window, "Position", "1:30:00");
      await window.press("0");
      await follow(`whole ${size}`);
      await typeInto(window, "Position", "1:30:00");
      await window.press(..."+".repeat(10));
      await follow(`zoomed ${size}`);
      await record(`scroll ${size}`, 30);
      await window.keepScreenshot(`a transcript of ${size}`);
      await window.press(turn);
    }
  }
  for (const [kind, what] of [
    ["scroll", "Scrolling a transcript of 10,000 passages against ten"],
    ["whole", "Following the playhead in it, with three hours in view"],
    ["zoomed", "The same with ten seconds in view"],
  ]) {
    for (const [share, name] of [
      [0.5, "median"],
      [0.95, "95th percentile"],
    ]) {
      const of = (size) => percentile(frames[`${kind} ${size}`], share);
      reportRatio(`${what}, ${name}`, of("many"), of("few"), 1.3);
    }
  }
});
