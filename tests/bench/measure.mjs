// What the benchmarks share: timing a command, and printing rows for docs/performance.md.
import { existsSync, mkdirSync, readFileSync, renameSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { binary, run } from "../support/workspace.mjs";

const INPUTS = process.env.POSTIL_BENCH_INPUTS ?? join(tmpdir(), "postil-bench");
export const RUNS = Number(process.env.POSTIL_BENCH_RUNS ?? 3);

/** A generated input, which is kept for later runs. */
export async function input(name, make) {
  const [path, partial] = [join(INPUTS, name), join(INPUTS, `partial-${name}`)];
  if (!existsSync(path)) {
    mkdirSync(INPUTS, { recursive: true });
    await make(partial);
    renameSync(partial, path);
  }
  return path;
}

/** Wall-clock milliseconds and peak megabytes. What the command prints is thrown away. */
export async function timed(workspace, ...command) {
  const [memory, started] = [workspace.path("memory"), performance.now()];
  const script = 'exec /usr/bin/time -f %M -o "$0" "$@" >/dev/null';
  await run("sh", ["-c", script, memory, ...command.map(String)], { env: workspace.env });
  return { time: performance.now() - started, memory: Number(readFileSync(memory)) / 1024 };
}

export const postil = (workspace, ...args) =>
  timed(workspace, binary, "-p", workspace.project, ...args);

/** Runs the contenders in turn, so that they share the machine's moods, and keeps each one's best. */
export async function race(contenders, runs = RUNS) {
  const best = {};
  for (let round = 0; round < runs; round++) {
    for (const [name, contend] of Object.entries(contenders)) {
      const result = await contend();
      if (!(best[name]?.time < result.time)) best[name] = result;
    }
  }
  return best;
}

const shown = (time) =>
  time < 1000 ? `${time.toPrecision(time < 100 ? 2 : 3)} ms` : `${(time / 1000).toPrecision(3)} s`;
const verdict = (value, target) => (value <= target ? "met" : "**missed**");

export function reportRatio(what, ours, theirs, target) {
  const ratio = ours / theirs;
  const judged = target === undefined ? "|" : `≤ ${target} | ${verdict(ratio, target)}`;
  console.log(
    `| ${what} | ${shown(ours)} | ${shown(theirs)} | ${ratio.toPrecision(2)} | ${judged} |`,
  );
}

export function reportAmount(what, amount, unit, target) {
  console.log(
    `| ${what} | ${Math.round(amount)} ${unit} | | | ≤ ${target} | ${verdict(amount, target)} |`,
  );
}

/** In the page: calls one of the window's commands. */
export const CALL = `(name, args = {}) => window.__TAURI_INTERNALS__.invoke("call", { name, args })`;
