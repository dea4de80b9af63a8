import assert from "node:assert/strict";
import { readFileSync, rmSync } from "node:fs";
import { test } from "node:test";
import { manifest } from "../support/documents.mjs";
import { isOutline, scan } from "../support/pictures.mjs";
import { ffmpeg, position, ready, TIMELINE, typeInto } from "../support/recordings.mjs";
import { serveFolder } from "../support/servers.mjs";
import { eventually } from "../support/waiting.mjs";
import { BANNER, DIALOG, ROWS, STAGE, Window } from "../support/window.mjs";
import {
  assertConforms,
  assertNear,
  corpus,
  run,
  withCorpus,
  Workspace,
} from "../support/workspace.mjs";

const isWave = ([red, , blue]) => blue > red + 50;
const timesIn = (json) =>
  JSON.stringify(json)
    .match(/t=(?:npt:)?([\d.]+),([\d.]+)/)
    .slice(1)
    .map(Number);

test("a sound is played, marked by dragging and by keys, and exported with its times", async (t) => {
  const workspace = new Workspace(t);
  const file = workspace.path("interview.flac");
  // A minute of silence, but for a tone from 40 to 44 seconds.
  await ffmpeg(
    "-f",
    "lavfi",
    "-i",
    "aevalsrc='0.9*sin(2000*t)*between(t,40,44)':d=60:s=8000",
    file,
  );
  let window = await Window.open(workspace, file);
  await ready(window);
  const { x, y, width, height } = await window.boxOf(TIMELINE);
  const at = (time, down = 0.4) => [x + (time / 60) * width, y + height * down];
  const pixel = 60 / width;
  await eventually(async () => {
    const [, row] = at(0);
    const loud = (await window.picture()).find(isWave, {
      left: x,
      right: x + width,
      top: row,
      bottom: row + 1,
    });
    assertNear([loud[0][0], loud.at(-1)[0]], [at(40)[0], at(44)[0]], 2, "the waveform");
  });

  await window.drag(at(40), at(42), at(44));
  await window.type("the tone");
  await window.sees(ROWS, /the tone/);
  // The end of its bar, in the first lane.
  await window.drag([at(44)[0] - 3, y + height + 14], [at(50)[0], y + height + 14]);
  await window.sees(ROWS, /– 0:(49\.9|50\.[01])/);
  await typeInto(window, "Start", "55");
  await window.sees("[role=alert]", /before it starts/);
  await typeInto(window, "Start", "39,5");

  await window.clickAt(at(10));
  assertNear(await position(window), 10, pixel, "the playhead");
  await window.press("i", "Space");
  await eventually(async () => assert.ok((await position(window)) > 10.5));
  await window.press("Space", "o");
  await window.type("a pause");
  const stopped = await position(window);
  await window.press("Ctrl+p");
  await eventually(async () => assert.ok((await position(window)) > stopped + 0.1));
  await window.press("Ctrl+p");
  await window.sees("textarea:focus", /^a pause$/);
  await window.quit();

  window = await Window.open(workspace);
  await window.sees(ROWS, /^a pause.*\nthe tone/);
  const { path, items } = await window.exportW3c(workspace);
  assertNear(
    items.map(({ target }) => timesIn(target)),
    [
      [39.5, 50],
      [10, stopped],
    ],
    pixel,
    "times",
  );
  await assertConforms(t, path);
});

test("on a 29.97 fps film that starts at 0.066 s, a shape is on the frame it was drawn on", async (t) => {
  const workspace = new Workspace(t);
  const file = workspace.path("film.mp4");
  // The test scan, with a black block that moves on by 40 pixels in each frame.
  const still = [
    "-loop",
    1,
    "-framerate",
    "30000/1001",
    "-i",
    workspace.write("still.png", scan()),
  ];
  const block = ["-f", "lavfi", "-i", "color=black:s=40x40:r=30000/1001"];
  const overlay = ["-filter_complex", "overlay=x='40*round(t*30000/1001)':y=100", "-frames:v", 28];
  const encoding = [
    "-c:v",
    "libx264",
    "-preset",
    "veryfast",
    "-pix_fmt",
    "yuv420p",
    "-use_editlist",
    0,
  ];
  await ffmpeg(...still, ...block, ...overlay, ...encoding, file);
  const first = await run("ffprobe", [
    "-v",
    "error",
    "-show_entries",
    "stream=start_time",
    "-of",
    "csv=p=0",
    file,
  ]);
  assertNear(Number(first.stdout), 0.0667, 0.001, "the first frame");
  const timeOf = (frame) => Number(first.stdout) + (frame * 1001) / 30000;

  let window = await Window.open(workspace, file);
  let view = await window.locateScan();
  const shows = (frame, outlined) =>
    eventually(async () => {
      await ready(window);
      const picture = await window.picture();
      const dark = Array.from({ length: 28 }, (_, one) => one).filter(
        (one) => picture.colourAt(view.toScreen([40 * one + 20, 120]))[0] < 60,
      );
      assert.deepEqual(dark, [frame], "the frame on screen");
      assert.equal(picture.hasNear(view.toScreen([850, 600]), 3, isOutline), outlined);
    });
  await window.press(...".......");
  await shows(7, false);
  await window.press("r");
  await window.drag(view.toScreen([800, 600]), view.toScreen([1000, 750]));
  await window.type("enters");
  await window.press("Escape", ".", ".");
  await window.click("End at the playhead");
  await window.quit();

  window = await Window.open(workspace);
  await window.resize(1024, 700);
  view = await window.locateScan();
  await window.click("enters", ROWS);
  await shows(7, true);
  for (const [key, frame, outlined] of [
    [",", 6, false],
    [".", 7, true],
    [".", 8, true],
    [".", 9, false],
  ]) {
    await window.press(key);
    await shows(frame, outlined);
  }
  const { path, items } = await window.exportW3c(workspace);
  assertNear(timesIn(items[0].target), [timeOf(7), timeOf(9)], 0.001, "times");
  const box = JSON.stringify(items[0].target).match(/xywh=(?:pixel:)?([\d,]+)/)[1];
  assertNear(box.split(",").map(Number), [800, 600, 200, 150], 3);
  await assertConforms(t, path);
});

test("the corpus's recordings play, and subtitles land on the timeline", withCorpus, async (t) => {
  const workspace = new Workspace(t);
  const files = ["friday.mp4", "flower.webm", "t-rex-roar.mp3"].map((name) => corpus(`av/${name}`));
  await workspace.postil("add", ...files);
  await workspace.postil("import", corpus("av/friday.vtt"), "--onto", files[0]);
  const window = await Window.open(workspace, "--offline");
  for (const name of ["t-rex-roar", "flower", "friday"]) {
    await window.command("Go to a page");
    await window.click(name, `${DIALOG} [role=option]`);
    await window.sees("h1", new RegExp(name));
    await ready(window);
    await window.counts(STAGE, name === "t-rex-roar" ? 0 : 1);
    await window.click("Play");
    await eventually(async () => assert.ok((await position(window)) > 0.3));
    await window.counts(BANNER, 0);
  }
  await window.click("Pause");
  await typeInto(window, "Position", "1.2");
  await window.sees(`${ROWS}[data-marked=true]`, /^How are you/);
  assert.equal((await window.texts(".range")).length, (await workspace.annotations()).length);
});

test("a recording in an unknown codec says that it cannot be played, and its annotations stay usable", async (t) => {
  const workspace = new Workspace(t);
  const file = workspace.path("odd.webm");
  await ffmpeg("-f", "lavfi", "-i", "color=s=64x64:d=1", "-c:v", "libvpx", file);
  const bytes = readFileSync(file);
  bytes.write("V_XYZ", bytes.indexOf("V_VP8"));
  await workspace.postil("add", workspace.write("odd.webm", bytes));
  await workspace.postil("annotate", file, "--time", "0,0.5", "--text", "a shot");
  const window = await Window.open(workspace);
  await window.sees(BANNER, /cannot be played.*cannot decode \S*XYZ/);
  await window.click("a shot", ROWS);
  await window.press("Enter", "End");
  await window.type(" of rain");
  await window.sees(ROWS, /a shot of rain/);
});

test("a range loops at a higher speed, in a recording that is cut short", async (t) => {
  const workspace = new Workspace(t);
  await ffmpeg("-f", "lavfi", "-i", "sine=d=60:r=8000", workspace.path("whole.wav"));
  const file = workspace.write(
    "cut.wav",
    readFileSync(workspace.path("whole.wav")).subarray(0, 480_000),
  );
  await workspace.postil("annotate", file, "--time", "10,12", "--text", "again");
  const window = await Window.open(workspace);
  await ready(window);
  await window.click("again", ROWS);
  await window.command("Loop the selected range");
  await window.command("Faster");
  await window.click("Play");
  await window.sees("main", /1\.25/);
  let before = 0;
  await eventually(async () => {
    const now = await position(window);
    const hasGoneBack = now < before;
    before = now;
    assert.ok(hasGoneBack && now >= 9.9 && now < 12);
  });
  await window.counts(BANNER, 0);
});

test("a click at 29:00 of a VBR file lies within 30 ms of that time on the waveform", async (t) => {
  const workspace = new Workspace(t);
  const file = workspace.path("long.mp3");
  // A minute of noise takes most of the bytes, so that a time reckoned from them would be far out.
  const sources = ["anoisesrc=d=60:r=8000:a=0.2", "sine=f=1000:d=0.02:r=8000"].flatMap((source) => [
    "-f",
    "lavfi",
    "-i",
    source,
  ]);
  const joined = "[1]volume=6,adelay=1680000[click];[0][click]concat=v=0:a=1,apad=whole_dur=1800";
  await ffmpeg(...sources, "-filter_complex", joined, "-q:a", 6, "-compression_level", 9, file);
  const window = await Window.open(workspace, file);
  await ready(window);
  await typeInto(window, "Position", "29:00");
  await window.press(..."+".repeat(11));
  // The timeline is now one second wide.
  const [{ x, y, width, height }, playhead] = [
    await window.boxOf(TIMELINE),
    await window.boxOf(".playhead"),
  ];
  await eventually(async () => {
    const row = y + height * 0.4;
    const loud = (await window.picture()).find(isWave, {
      left: x,
      right: x + width,
      top: row,
      bottom: row + 1,
    });
    const ends = [loud[0], loud.at(-1)].map(([at]) => (at - playhead.x) / width);
    assertNear(ends, [0, 0.02], 0.03, "the click, in seconds from the playhead");
  });
  assert.equal(await position(window), 29 * 60);
});

test("a IIIF recording that was kept plays with its server gone", async (t) => {
  const workspace = new Workspace(t);
  await ffmpeg("-f", "lavfi", "-i", "sine=d=20:r=8000", workspace.path("talk.mp3"));
  const { url } = await serveFolder(workspace);
  const [id, body] = [
    `${url}/canvas`,
    { id: `${url}/talk.mp3`, type: "Sound", format: "audio/mpeg" },
  ];
  const painting = {
    type: "AnnotationPage",
    items: [{ motivation: "painting", body, target: id }],
  };
  workspace.write("talk.json", {
    id: `${url}/talk.json`,
    type: "Manifest",
    items: [{ id, type: "Canvas", duration: 20, items: [painting] }],
  });
  await workspace.postil("add", `${url}/talk.json`);
  await workspace.postil("download", `${url}/talk.json`);
  rmSync(workspace.path("talk.mp3"));
  const window = await Window.open(workspace, "--offline");
  await ready(window);
  await window.click("Play");
  await eventually(async () => assert.ok((await position(window)) > 0.5));
});

test("a canvas that is a clip of a longer file plays only that part", async (t) => {
  const workspace = new Workspace(t);
  const { url } = await serveFolder(workspace);
  await ffmpeg("-f", "lavfi", "-i", "sine=440:d=30:r=8000", workspace.path("reel.flac"));
  const source = { id: `${url}/reel.flac`, type: "Sound", format: "audio/flac", duration: 30 };
  const body = {
    type: "SpecificResource",
    source,
    selector: { type: "FragmentSelector", value: "t=20,22" },
  };
  const book = manifest(url, [{ body }]);
  Object.assign(book.items[0], { width: undefined, height: undefined, duration: 2 });
  workspace.write("manifest.json", book);
  await workspace.postil("add", book.id);
  const window = await Window.open(workspace);
  await ready(window);
  // The element that plays a sound is not in the document.
  await window.driver.evaluate(() => {
    const { play } = HTMLMediaElement.prototype;
    HTMLMediaElement.prototype.play = function () {
      return play.call((globalThis.played = this));
    };
  });
  await window.click("Play");
  await eventually(async () => assert.equal(await position(window), 2));
  const { paused, currentTime } = await window.driver.evaluate(() => {
    const { paused, currentTime } = globalThis.played;
    return { paused, currentTime };
  });
  assert.ok(
    paused && currentTime >= 22 && currentTime < 29,
    `it stopped at ${currentTime} s of the file`,
  );
});
