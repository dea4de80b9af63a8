import assert from "node:assert/strict";
import { readFileSync, rmSync, statSync, truncateSync } from "node:fs";
import { test } from "node:test";
import { serveFolder } from "../support/servers.mjs";
import { assertNear, corpus, run, withCorpus } from "../support/workspace.mjs";
import { assertMeetsW3c, Command } from "./command.mjs";

const ffmpeg = (...args) => run("ffmpeg", ["-v", "error", ...args]);

/** Noise that comes and goes, so that the bit rate varies, and one loud click. */
async function withClick(cli, name, seconds, click, ...options) {
  const sound = `if(between(t,${click},${click + 0.004}),0.9*sin(t*9000),0.1*random(0)*lt(mod(t,97),9))`;
  await ffmpeg(
    "-f",
    "lavfi",
    "-i",
    `aevalsrc='${sound}':s=16000:d=${seconds}`,
    "-ac",
    "2",
    ...options,
    cli.path(name),
  );
  return cli.path(name);
}

async function loudestMoment(cli, canvas, ...options) {
  const peaks = await cli.json(...options, "waveform", canvas);
  return peaks.reduce((best, peak, at) => (peak > peaks[best] ? at : best), 0) / 100;
}

test("each kind of recording has its duration, and its click in place", async (t) => {
  const cli = new Command(t);
  const kinds = {
    "a.wav": ["-c:a", "pcm_s24le", "-write_bext", "1"],
    "b.flac": [],
    "c.mp3": [],
    "d.ogg": [],
    "e.m4a": [],
    "f.webm": ["-c:a", "libvorbis"],
    "g.mp3": ["-q:a", "4", "-write_xing", "0"],
    "h.wav": ["-rf64", "always"],
    "i.aac": [],
    "j.opus": ["-ar", "48000"],
    "k.webm": ["-ar", "48000", "-c:a", "libopus"],
    "l.opus": ["-ar", "48000", "-ac", "6"],
  };
  for (const [name, options] of Object.entries(kinds)) {
    const file = await withClick(cli, name, 20, 15, "-ar", "44100", ...options);
    const [{ kind, duration }] = await cli.json("add", file);
    assert.equal(kind, "audio");
    assertNear(duration, 20, 0.1, name);
    assertNear(await loudestMoment(cli, file), 15, 0.03, name);
  }
});

test("a film has its frame and length whatever its codec, and other containers are named", async (t) => {
  const cli = new Command(t);
  const film = async (name, ...options) => {
    const inputs = ["testsrc=s=160x120:d=2:r=25", "sine=d=2"].flatMap((source) => [
      "-f",
      "lavfi",
      "-i",
      source,
    ]);
    await ffmpeg(...inputs, ...options, cli.path(name));
    return cli.path(name);
  };
  for (const [name, width, ...options] of [
    ["preserved.mkv", 160, "-c:v", "ffv1", "-c:a", "flac"],
    ["anamorphic.mkv", 200, "-c:v", "ffv1", "-aspect", "5:3"],
    ["sound.ogv", 160, "-c:v", "libtheora"],
    ["silent.ogv", 200, "-c:v", "libtheora", "-an", "-aspect", "5:3"],
    ["master.mov", 160, "-c:v", "prores"],
  ]) {
    const [added] = await cli.json("add", await film(name, ...options));
    assert.deepEqual([added.kind, added.width, added.height], ["video", width, 120], name);
    assertNear(added.duration, 2, 0.05, name);
    assertNear(
      (await cli.json("waveform", cli.path(name))).length,
      options.includes("-an") ? 0 : 200,
      5,
      name,
    );
  }
  await cli.refuses(/an MPEG film.*Convert a copy to MP4/, "add", await film("old.mpg"));
});

test("a click at 29:00 of a variable-bit-rate file is within 30 ms on the waveform", async (t) => {
  const cli = new Command(t);
  const file = await withClick(
    cli,
    "long.mp3",
    1800,
    1740,
    "-ar",
    "22050",
    "-q:a",
    "7",
    "-compression_level",
    "9",
  );
  await cli.postil("add", file);
  assertNear(await loudestMoment(cli, file), 1740, 0.03);
});

test("a truncated recording opens as far as it goes", async (t) => {
  const cli = new Command(t);
  const file = await withClick(cli, "cut.flac", 20, 2);
  truncateSync(file, statSync(file).size >> 1);
  await cli.postil("add", file);
  assertNear(await loudestMoment(cli, file), 2, 0.03);
});

test("films open with their size and length", withCorpus, async (t) => {
  const cli = new Command(t);
  const [film, clip] = [corpus("av/friday.mp4"), corpus("av/flower.webm")];
  const added = await cli.json("add", film, clip);
  assert.deepEqual(
    added.map(({ kind, width, height }) => [kind, width, height]),
    [
      ["video", 640, 480],
      ["video", 960, 540],
    ],
  );
  assertNear(
    added.map(({ duration }) => duration),
    [6.166, 5.059],
    0.05,
  );
});

async function filmOfSixSeconds(cli, name) {
  await run("ffmpeg", [
    "-f",
    "lavfi",
    "-i",
    "testsrc=size=64x48:rate=5:duration=6",
    "-pix_fmt",
    "yuv420p",
    cli.path(name),
  ]);
  return cli.path(name);
}

test("times and shapes on a film export as valid annotations", async (t) => {
  const cli = new Command(t);
  const [film, clip] = [
    await filmOfSixSeconds(cli, "film.mp4"),
    await filmOfSixSeconds(cli, "clip.webm"),
  ];
  for (const { kind, width, height, duration } of await cli.json("add", film, clip))
    assert.deepEqual([kind, width, height, duration], ["video", 64, 48, 6]);
  await cli.postil("annotate", film, "--time", "1.5,0:03");
  const id = await cli.postil("annotate", film, "--time", "2,4", "--xywh", "1,2,30,40");
  await cli.postil("edit", id, "--time", "2,5");
  await cli.postil("annotate", clip, "--time", "1", "--svg", '<circle cx="9" cy="9" r="5"/>');
  const exported = await cli.exported();
  await assertMeetsW3c(t, exported);
  assert.deepEqual(
    exported.map(({ target }) => target.selector.value),
    ["t=1.5,3", "xywh=1,2,30,40&t=2,5", "t=1,1"],
  );
  await cli.refuses(/ends at 1 s, before it starts/, "annotate", film, "--time", "3,1");
  await cli.refuses(/past the end of the recording/, "annotate", film, "--time", "60,70");
});

test("the corpus's WebVTT comes back with its cues", withCorpus, async (t) => {
  const cli = new Command(t);
  const cues = (text) => text.replace(/ +/g, " ").trim();
  for (let times = 0; times < 2; times++)
    await cli.postil("import", corpus("av/friday.vtt"), "--onto", corpus("av/friday.mp4"));
  assert.equal((await cli.texts())[2][0], "Tell me, is the lord of the universe in?");
  assert.equal(
    cues(await cli.postil("export", "--format", "webvtt")),
    cues(readFileSync(corpus("av/friday.vtt"), "utf8")),
  );
});

test("WebVTT comes back with its cues, and SRT becomes WebVTT", async (t) => {
  const cli = new Command(t);
  const vtt = "WEBVTT\n\n00:00:01.000 --> 00:00:02.500 line:0\n<v Clerk>Know <i>all</i> men\n";
  await cli.postil(
    "import",
    cli.write("in.vtt", vtt),
    "--onto",
    await filmOfSixSeconds(cli, "film.mp4"),
  );
  assert.deepEqual(await cli.texts(), [["Know all men", "Clerk"]]);
  assert.equal(await cli.postil("export", "--format", "webvtt"), vtt.trim());
  const srt =
    "\ufeff2\r\n00:01:05,500 --> 00:01:07,000\r\n<i>Later</i> & 1 < 2\r\n\r\n1\r\n00:00:01,000 --> 00:00:02,000\r\nFirst\r\n\r\n3\r\n00:00:09,000 --> 00:00:08,000\r\nWrong";
  const { status, stdout, stderr } = await cli.attempt(
    "convert",
    cli.write("in.srt", srt),
    "--format",
    "webvtt",
  );
  assert.equal(
    stdout,
    "WEBVTT\n\n00:00:01.000 --> 00:00:02.000\nFirst\n\n00:01:05.500 --> 00:01:07.000\nLater &amp; 1 &lt; 2\n",
  );
  assert.deepEqual([status, /record 3, line 9: The range ends/.test(stderr)], [3, true]);
});

test("a IIIF recording is kept offline", async (t) => {
  const cli = new Command(t);
  await withClick(cli, "talk.flac", 5, 3);
  const { url, stop } = await serveFolder(cli);
  const items = [
    { items: [{ motivation: "painting", body: { id: `${url}/talk.flac`, type: "Sound" } }] },
  ];
  cli.write("manifest.json", {
    type: "Manifest",
    items: [{ id: `${url}/side`, type: "Canvas", duration: 5, items }],
  });
  await cli.postil("download", `${url}/manifest.json`);
  await stop();
  rmSync(cli.path("cache"), { recursive: true, force: true });
  assertNear(await loudestMoment(cli, `${url}/side`, "--offline"), 3, 0.03);
});
