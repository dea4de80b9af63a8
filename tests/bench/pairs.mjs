// Rows for docs/performance.md from runs of Postil and its peer that were made in turn.
export const PAIRS = Number(process.env.POSTIL_BENCH_RUNS ?? 5);

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

const shown = (time) =>
  time < 1000 ? `${time.toPrecision(time < 100 ? 2 : 3)} ms` : `${(time / 1000).toPrecision(3)} s`;

/** The median of the pairs' ratios, with their range. Times are in milliseconds. */
export function reportPairs(what, ours, peers, target) {
  const ratios = ours.map((time, index) => time / peers[index]);
  const [middle, low, high] = [median(ratios), Math.min(...ratios), Math.max(...ratios)].map(
    (ratio) => Number(ratio.toPrecision(2)),
  );
  const verdict = median(ratios) <= target ? "met" : "**missed**";
  const judged = target === undefined ? "|" : `≤ ${target} | ${verdict}`;
  const times = [ours, peers].map((side) => shown(median(side))).join(" | ");
  console.log(`| ${what} | ${times} | ${middle} (${low} to ${high}) | ${judged} |`);
}
