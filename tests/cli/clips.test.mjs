// Clips of recordings, and the kinds of recording that only ffmpeg reads.
import assert from "node:assert/strict";
import { test } from "node:test";
import { ffmpeg } from "../support/recordings.mjs";
import { assertNear, underWine } from "../support/workspace.mjs";
import { Command } from "./command.mjs";

const CLICK = "aevalsrc='if(between(t,6,6.004),0.9*sin(t*9000),0)':s=48000:d=8";

/** Eight seconds with a click at the sixth, and the clip from 5.25 to 7. */
async function clipOf(cli, name, ending, ...options) {
  const [file, clip] = [cli.path(name), cli.path(`clip of ${name}.${ending}`)];
  await ffmpeg("-f", "lavfi", "-i", CLICK, ...options, file);
  await cli.postil("clip", await cli.postil("annotate", file, "--time", "5.25,7"), "-o", clip);
  const [canvas] = await cli.json("add", clip);
  const peaks = await cli.json("waveform", clip);
  return { ...canvas, file, clip, click: peaks.indexOf(Math.max(...peaks)) / 100 };
}

test("a clip of sound has its passage's length, and the click where it was", async (t) => {
  const cli = new Command(t);
  const kinds = { "a.aiff": [], "b.m4a": ["-c:a", "alac"], "c.wav": ["-c:a", "adpcm_ms"] };
  for (const name of [...Object.keys(kinds), "d.mp3", "e.opus", "f.m4a"]) {
    const { duration, click } = await clipOf(cli, name, "wav", ...(kinds[name] ?? []));
    assertNear([duration, click], [1.75, 0.75], 0.011, name);
  }
  const { clip, file } = await clipOf(cli, "g.flac", "wav", "-sample_fmt", "s32");
  const samples = async (...input) =>
    (await ffmpeg(...input, "-c:a", "pcm_s32le", "-f", "md5", "-")).stdout;
  assert.equal(await samples("-i", clip), await samples("-i", file, "-af", "atrim=5.25:7"));
  const { id } = (await cli.annotations()).at(-1);
  await cli.refuses(/must end in \.wav/, "clip", id, "-o", cli.path("clip.mp3"));
  await cli.refuses(/one of its originals/, "clip", id, "-o", cli.path("c.wav"));
});

test("AVI, MXF and WMA are added and clipped where ffmpeg is installed, and say so where not", async (t) => {
  const cli = new Command(t);
  const picture = ["-f", "lavfi", "-i", "color=s=64x48:r=25:d=8"];
  for (const [name, ending, ...options] of [
    ["a.avi", "webm", ...picture, "-c:v", "ffv1", "-c:a", "pcm_s16le"],
    ["b.mxf", "mp4", ...picture],
    ["c.wma", "wav"],
  ]) {
    const clipping = clipOf(cli, name, ending, ...options);
    if (underWine) return assert.rejects(clipping, /needs the program ffmpeg/);
    const { kind, duration, click } = await clipping;
    assert.equal(kind, ending === "wav" ? "audio" : "video");
    assertNear([duration, click], [1.75, 0.75], 0.05, name);
  }
  assert.deepEqual((await cli.json("check")).damage, []);
  cli.startAfresh();
  cli.env.PATH = cli.path("nothing");
  await cli.refuses(/a\.avi.*needs the program ffmpeg/, "add", cli.path("a.avi"));
});
