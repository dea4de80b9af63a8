// What the benchmarks share: timing a command, and printing rows for docs/performance.md.
import { existsSync, mkdirSync, readFileSync, renameSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { binary, run } from "../support/workspace.mjs";

const INPUTS = process.env.POSTIL_BENCH_INPUTS ?? join(tmpdir(), "postil-bench");
export const RUNS = Number(process.env.POSTIL_BENCH_RUNS ?? 5);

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

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * Runs the contenders in turn, so that they share the machine's load. Gives each one's time in every round, and the most
 * memory that it took.
 */
export async function race(contenders, runs = RUNS) {
  const results = {};
  for (let round = 0; round < runs; round++) {
    for (const [name, contend] of Object.entries(contenders)) {
      const [{ time, memory }, so] = [await contend(), results[name] ?? { time: [], memory: 0 }];
      results[name] = { time: [...so.time, time], memory: Math.max(so.memory, memory) };
    }
  }
  return results;
}

const shown = (time) =>
  time < 1000 ? `${time.toPrecision(time < 100 ? 2 : 3)} ms` : `${(time / 1000).toPrecision(3)} s`;
const verdict = (value, target) => (value <= target ? "met" : "**missed**");

/** Times of several rounds give the median of their ratios, round by round, and its range. */
export function reportRatio(what, ours, theirs, target) {
  [ours, theirs] = [[ours].flat(), [theirs].flat()];
  const ratios = ours.map((time, round) =>
    ours.length === theirs.length ? time / theirs[round] : time / median(theirs),
  );
  const [ratio, least, most] = [median(ratios), Math.min(...ratios), Math.max(...ratios)].map(
    (value) => Number(value.toPrecision(2)),
  );
  const range = ratios.length > 1 ? ` (${least}–${most})` : "";
  const judged = target === undefined ? "|" : `≤ ${target} | ${verdict(median(ratios), target)}`;
  console.log(
    `| ${what} | ${shown(median(ours))} | ${shown(median(theirs))} | ${ratio}${range} | ${judged} |`,
  );
}

/** Races two functions that each give their milliseconds, and reports them. */
export async function paired(what, ours, peer, target) {
  const timing = (contend) => async () => ({ time: await contend(), memory: 0 });
  const results = await race({ peer: timing(peer), ours: timing(ours) });
  reportRatio(what, results.ours.time, results.peer.time, target);
}

export function reportAmount(what, amount, unit, target) {
  console.log(
    `| ${what} | ${Math.round(amount)} ${unit} | | | ≤ ${target} | ${verdict(amount, target)} |`,
  );
}

/** In the page: calls one of the window's commands. */
export const CALL = `(name, args = {}) => window.__TAURI_INTERNALS__.invoke("call", { name, args })`;
