// The waveform of a two-hour recording, beside ffmpeg merely decoding it.
import { rmSync } from "node:fs";
import { test } from "node:test";
import { run, Workspace } from "../support/workspace.mjs";
import { input, postil, race, reportAmount, reportRatio, timed } from "./measure.mjs";

const ffmpeg = (...args) => run("ffmpeg", ["-v", "error", "-y", ...args]);
const SOUND = [
  "-f",
  "lavfi",
  "-i",
  "anoisesrc=c=pink:r=44100:d=60:seed=1,tremolo=f=3:d=0.9",
  "-ac",
  "2",
];

async function recording(ending) {
  const format = ending === "flac" ? ["-sample_fmt", "s16"] : ["-q:a", "4"];
  const minute = await input(`minute.${ending}`, (path) => ffmpeg(...SOUND, ...format, path));
  const codec = ending === "flac" ? ["-compression_level", "3"] : ["-c", "copy"];
  return input(`interview.${ending}`, (path) =>
    ffmpeg("-stream_loop", "119", "-i", minute, ...codec, path),
  );
}

test("waveform", async (t) => {
  const workspace = new Workspace(t);
  for (const ending of ["flac", "mp3"]) {
    const file = await recording(ending);
    await workspace.postil("add", file);
    const { ours, theirs } = await race({
      theirs: () =>
        timed(workspace, "ffmpeg", "-v", "error", "-nostdin", "-i", file, "-f", "null", "-"),
      ours: () => (
        rmSync(workspace.path("cache"), { recursive: true, force: true }),
        postil(workspace, "waveform", file)
      ),
    });
    reportRatio(
      `Waveform of two hours of ${ending.toUpperCase()}, beside ffmpeg`,
      ours.time,
      theirs.time,
      1,
    );
    reportAmount(`Waveform of ${ending.toUpperCase()}, memory`, ours.memory, "MB", 100);
  }
});
