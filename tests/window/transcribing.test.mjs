import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { assertAccessible } from "../support/accessibility.mjs";
import { answerFileDialog } from "../support/desktop.mjs";
import { isOutline, scan } from "../support/pictures.mjs";
import {
  ffmpeg,
  generated,
  PASSAGES,
  position,
  ready,
  subtitles,
  TIMELINE,
  TRANSCRIPT,
  typeInto,
} from "../support/recordings.mjs";
import { eventually } from "../support/waiting.mjs";
import { BANNER, DIALOG, Window } from "../support/window.mjs";
import { assertNear, run, Workspace } from "../support/workspace.mjs";

const FIELD = `${TRANSCRIPT} textarea:focus`;
const TURNS = [
  ["Ada", "Where were you born?"],
  ["Tom", "Above the mill."],
  ["Ada", "Who worked there?"],
  ["Tom", "My mother did."],
  ["Ada", "Until when?"],
  ["Tom", "Until the flood."],
];

/** The stored passages as `[start, end, speaker, words]`, read from subtitles. */
function cuesIn(text) {
  const cue = /(\d+):([\d.]+) --> (?:\d+:)?(\d+):([\d.]+)\n(?:<v ([^>]+)>)?([^<\n]*)/g;
  return [...text.matchAll(cue)].map(([, minute, second, endMinute, endSecond, ...said]) => [
    60 * minute + Number(second),
    60 * endMinute + Number(endSecond),
    ...said,
  ]);
}

const plays = (window, beyond) =>
  eventually(async () => assert.ok((await position(window)) > beyond));

test("an interview is transcribed by keyboard, resumed, and exported without its note", async (t) => {
  const workspace = new Workspace(t);
  const file = workspace.path("interview.flac");
  // A tone for three seconds in every four.
  await ffmpeg(...generated("aevalsrc='0.8*sin(2*PI*2000*t)*lt(mod(t,4),3)':d=40:s=16000"), file);
  await workspace.postil("add", workspace.write("deed.png", scan()), file);
  const stored = async () => cuesIn(await workspace.postil("export", "--format", "webvtt"));
  const stores = (words) =>
    eventually(async () => {
      const cues = await stored();
      assert.deepEqual(
        cues.slice(0, words.length).map((cue) => cue.slice(2)),
        words,
      );
      return cues;
    });

  let window = await Window.open(workspace);
  await window.locateScan();
  await window.press("v", "PageDown");
  await ready(window);
  await window.counts(`${TIMELINE}:focus`, 1);
  await assertAccessible(window, "a recording with no transcript");
  await window.press("+", "Enter");
  const ends = [];
  for (const [index, [speaker, words]] of TURNS.entries()) {
    await window.counts(FIELD, 1);
    await window.press(`Alt+${1 + (index % 2)}`);
    if (index < 2) {
      await window.counts(`${DIALOG} input:focus`, 1);
      await window.type(speaker);
      await window.press("Enter");
      await window.counts(FIELD, 1);
    }
    // It goes back a little first, which at twice the speed is soon made up.
    if (index === 0) for (let step = 0; step < 3; step++) await window.command("Faster");
    await window.press("Ctrl+p");
    await plays(window, (ends.at(-1) ?? 0) + 0.5);
    await window.press("Ctrl+p");
    await window.counts("[aria-label=Play]", 1);
    ends.push(await position(window));
    await window.type(words);
    if (index < TURNS.length - 1) await window.press("Enter");
  }
  await window.press("Enter", "Up");
  await window.sees(FIELD, /^Until the flood/);
  await window.press("Ctrl+Shift+e");
  await window.counts("[data-editor] textarea:focus", 1);
  await window.type("he wept");
  await window.press("Escape", "Shift+Right");
  const [left, playhead] = [await position(window), await window.boxOf(".playhead")];
  assertNear(left, ends.at(-2) + 10, 0.002, "ten seconds into the last turn");
  await window.quit();

  window = await Window.open(workspace);
  await ready(window);
  assert.equal(await position(window), left);
  assertNear((await window.boxOf(".playhead")).x, playhead.x, 1, "the playhead, at that zoom");
  await window.sees(
    PASSAGES,
    /^0:00 Ada Where were you born\?\n(.*\n){4}.* Tom Until the flood\.$/,
  );
  await window.sees(".lanes .name", /^Ada\nTom$/);

  await t.test("the subtitles hold the six turns, and no note", async () => {
    await window.resize(1024, 700);
    await window.press("Ctrl+e");
    await window.click("WebVTT", `${DIALOG} label`);
    await window.sees(DIALOG, /With notes/);
    const overflow = () => {
      const body = document.querySelector("dialog .body");
      return body.scrollHeight - body.clientHeight;
    };
    await window.keepScreenshot("exporting a recording");
    assert.equal(await window.driver.evaluate(overflow), 0, "the dialog scrolls");
    await window.click("Export…");
    await answerFileDialog("Export annotations", workspace.path("talk.vtt"));
    const text = await eventually(async () => readFileSync(workspace.path("talk.vtt"), "utf8"));
    assert.doesNotMatch(text, /wept/);
    assert.ok((await workspace.texts()).flat().includes("he wept"));
    const cues = cuesIn(text);
    assert.deepEqual(
      cues.map((cue) => cue.slice(2)),
      TURNS,
    );
    assertNear(
      cues.map((cue) => cue.slice(0, 2)),
      ends.map((end, index) => [ends[index - 1] ?? 0, end]),
      0.002,
      "times",
    );
    await window.sees(DIALOG, /Exported 6.*notes/);
    await window.press("Escape");
  });

  await t.test(
    "a passage is split, joined and replayed, and each is undone in one step",
    async () => {
      await typeInto(window, "Position", "0.2");
      await window.press("Enter", "Home", ...Array(5).fill("Right"), "Ctrl+Enter");
      await window.sees(FIELD, /^were you born\?$/);
      const halves = [["Ada", "Where"], ["Ada", "were you born?"], TURNS[1]];
      await eventually(async () => assert.equal((await stores(halves))[0][1], 0.2));
      await assertAccessible(window, "a transcript");
      await window.keepScreenshot("transcribing in a small window");
      await window.press("Ctrl+Shift+j");
      await window.sees(FIELD, /^Where were you born\?$/);
      await stores(TURNS);
      await window.press("Ctrl+Shift+a");
      await eventually(async () => assert.equal(await position(window), ends[0]));
      await window.press("Ctrl+Shift+b");
      await eventually(async () =>
        assertNear(await position(window), Math.max(0, ends[0] - 3), 0.002, "three seconds back"),
      );
      await window.press("Ctrl+z");
      await stores(halves);
      await window.press("Ctrl+z");
      assert.equal((await stores(TURNS))[0][1], ends[0]);
    },
  );

  await t.test("what is typed during a join is kept, where the cursor was", async () => {
    await typeInto(window, "Position", "0.2");
    await window.press("Enter", "Home", ...Array(5).fill("Right"), "Ctrl+Enter");
    await window.sees(FIELD, /^were you born\?$/);
    await stores([["Ada", "Where"], ["Ada", "were you born?"], TURNS[1]]);
    // In one turn of the page's event loop, so that the join cannot have ended.
    await window.driver.evaluate(() => {
      const keys = { key: "J", code: "KeyJ", ctrlKey: true, shiftKey: true, bubbles: true };
      document.activeElement.dispatchEvent(new KeyboardEvent("keydown", keys));
      document.execCommand("insertText", false, "then ");
    });
    await window.sees(FIELD, /^Where then were you born\?$/);
    await stores([["Ada", "Where then were you born?"], TURNS[1]]);
    await window.press(...Array(5).fill("Backspace"));
    await stores(TURNS);
  });

  await t.test("a speaker is renamed in all their passages", async () => {
    await window.click("Speakers…");
    await assertAccessible(window, "the speakers");
    await window.press("Ctrl+a");
    await window.type("Ida");
    await window.press("Enter");
    await stores(TURNS.map(([speaker, words]) => [speaker.replace("Ada", "Ida"), words]));
  });

  await t.test("passages are proposed from the pauses, and one is saved as a clip", async () => {
    await window.resize(1280, 860);
    await window.command("Propose passages");
    await assertAccessible(window, "proposing passages");
    await window.click("Make the passages");
    await window.counts(FIELD, 1);
    await window.press("Ctrl+z");
    await window.counts(PASSAGES, TURNS.length);
    await window.press("Ctrl+Shift+z");
    await window.sees(PASSAGES, /…/);
    await typeInto(window, "Position", "37");
    await window.press("Escape", "Enter");
    await window.type("The last.");
    await eventually(async () =>
      assertNear((await stored()).at(-1).slice(0, 2), [35.9, 39.1], 0.03, "the last stretch"),
    );
    await window.command("Save the passage as a clip");
    await answerFileDialog("Save a clip", workspace.path("clip.wav"));
    await window.sees("main", /Saved the clip/);
    const length = ["-show_entries", "format=duration", "-of", "csv=p=0"];
    const { stdout } = await run("ffprobe", ["-v", "error", ...length, workspace.path("clip.wav")]);
    assertNear(Number(stdout), 3.2, 0.05, "the clip's length");
  });

  await t.test("the spectrogram shows the tone at its pitch", async () => {
    await window.click("Spectrogram");
    await window.press("Escape");
    await typeInto(window, "Position", "13.5");
    await window.press("Escape", "0");
    const { x, y, width, height } = await window.boxOf(".spectrogram");
    const at = (time, kilohertz) => [x + (width * time) / 40, y + height * (1 - kilohertz / 8)];
    const mark = await window.boxOf(".spectrogram span", "4 kHz");
    assertNear(mark.y + mark.height / 2, at(0, 4)[1], 1, "the mark for 4 kHz");
    await eventually(async () => {
      const picture = await window.picture();
      const [tone, ...quiet] = [at(17.5, 2), at(17.5, 6), at(19.5, 2)].map(([x, y]) =>
        Math.min(...[-2, -1, 0, 1, 2].map((by) => picture.colourAt([x, y + by])[0])),
      );
      assert.ok(
        quiet.every((grey) => grey > tone + 80),
        `${tone} against ${quiet}`,
      );
    });
  });
});

test("a film that shows no picture gets a viewing copy, with captions and a moving shape", async (t) => {
  const workspace = new Workspace(t);
  const [film, sound] = [workspace.path("film.mkv"), workspace.path("talk.aiff")];
  const still = ["-loop", 1, "-framerate", 2, "-i", workspace.write("still.png", scan())];
  await ffmpeg(
    ...still,
    ...generated("sine=r=8000"),
    "-t",
    4,
    "-c:v",
    "ffv1",
    "-c:a",
    "flac",
    film,
  );
  await ffmpeg(...generated("sine=d=5:r=8000"), sound);
  await workspace.postil("add", workspace.write("deed.png", scan()), film, sound);
  const cues = subtitles([[2.5, 4, "Ada", "There it goes."]]);
  await workspace.postil("import", workspace.write("film.vtt", cues), "--onto", film);
  const window = await Window.open(workspace);
  await window.locateScan();
  // GStreamer decodes both files. This makes it fail on the originals as Chromium does.
  await window.driver.evaluate(() => {
    const isOriginal = (address) => address.includes("/media/");
    const width = Object.getOwnPropertyDescriptor(HTMLVideoElement.prototype, "videoWidth");
    Object.defineProperty(HTMLVideoElement.prototype, "videoWidth", {
      get() {
        return isOriginal(this.src) ? 0 : width.get.call(this);
      },
    });
    const source = Object.getOwnPropertyDescriptor(HTMLMediaElement.prototype, "src");
    Object.defineProperty(HTMLMediaElement.prototype, "src", {
      get: source.get,
      set(address) {
        const isRefused = globalThis.refusesOriginals && isOriginal(address);
        source.set.call(this, isRefused ? "" : address);
      },
    });
  });
  await window.press("PageDown");
  await window.sees(BANNER, /picture cannot be shown.*viewing copy/);
  await window.keepScreenshot("a film without its picture");
  await window.click("Make a viewing copy");
  await window.counts(BANNER, 0);
  await ready(window);
  const view = await window.locateScan();

  await t.test("a shape moves between its key frames", async () => {
    const isOutlinedAt = (left, expected = true) =>
      eventually(async () => {
        const picture = await window.picture();
        assert.equal(picture.hasNear(view.toScreen([left, 250]), 3, isOutline), expected);
      });
    await window.press("r");
    await window.drag(view.toScreen([200, 200]), view.toScreen([500, 400]));
    await window.type("a cart");
    await window.press("Escape", "v", ".", ".", ".", ".", "Shift+f");
    await window.sees("[aria-label='Key frames']", /0:00\.00 ?0:02\.00$/);
    await window.drag(
      view.toScreen([350, 300]),
      view.toScreen([500, 300]),
      view.toScreen([750, 300]),
    );
    await isOutlinedAt(600);
    await window.press(",", ",");
    await isOutlinedAt(400);
    await isOutlinedAt(200, false);
    await assertAccessible(window, "a moving shape");
    await window.keepScreenshot("a moving shape");
    await window.press("Escape", ",");
    await isOutlinedAt(300);
    await isOutlinedAt(400, false);
  });

  await t.test("a click on a passage's time plays it, under its caption", async () => {
    await window.counts(".captions p", 0);
    await typeInto(window, "Position", "3");
    await window.sees(".captions", /^Ada There it goes\.$/);
    await window.keepScreenshot("captions");
    await typeInto(window, "Position", "0");
    await window.click("0:02", `${PASSAGES} button`);
    assert.ok((await position(window)) >= 2.5);
    await plays(window, 2.8);
  });

  await t.test(
    "a sound that the web view refuses is played from Postil's own decoder",
    async () => {
      await window.driver.evaluate(() => (globalThis.refusesOriginals = true));
      await window.press("PageDown");
      await window.sees("h1", /talk/);
      await eventually(async () => {
        await ready(window);
        await window.counts(BANNER, 0);
      });
      await window.click("Play");
      await plays(window, 0.3);
    },
  );
});
