// Finds the stretches of speech between the pauses of a recording, from its waveform.
import { PEAKS_PER_SECOND } from "./waveform";

export interface Stretch {
  start: number;
  end: number;
}

/** Anything shorter is a click or a cough. */
const SHORTEST = 0.2;
/** More than this is too much to hold in mind while typing. */
const LONGEST = 20;
/** Quiet consonants lie just outside what is loud enough to be found. */
const MARGIN = 0.1;
/** How far from the room's own noise towards the level of speech a sound must rise. */
const THRESHOLD = 0.12;
const QUIET_WINDOW = 15;

const toPeaks = (seconds: number) => Math.round(seconds * PEAKS_PER_SECOND);

/** The level that this share of the peaks do not exceed. */
function levelAt(counts: number[], share: number): number {
  let left = share * counts.reduce((sum, count) => sum + count);
  return counts.findIndex((count) => (left -= count) <= 0);
}

function thresholdOf(peaks: Uint8Array): number {
  const counts = Array<number>(256).fill(0);
  for (const peak of peaks) counts[peak] = (counts[peak] ?? 0) + 1;
  const noise = levelAt(counts, 0.05);
  // Speech is measured among what rises clear of the noise, however little of the recording that is.
  const clear = counts.map((count, level) => (level > 1.5 * noise + 2 ? count : 0));
  if (!clear.some(Boolean)) return 255;
  return Math.max(1.3 * noise + 1, noise + THRESHOLD * (levelAt(clear, 0.8) - noise));
}

/** Cuts a long stretch again and again at the quietest moment that leaves neither part short. */
function shortened(peaks: Uint8Array, { start, end }: Stretch): Stretch[] {
  const parts = [];
  while (end - start > toPeaks(LONGEST)) {
    let [cut, least] = [start, Infinity];
    const last = Math.min(start + toPeaks(LONGEST), end - toPeaks(LONGEST / 4));
    for (let at = start + toPeaks(LONGEST / 4); at < last - QUIET_WINDOW; at++) {
      let loudness = 0;
      for (let near = at; near < at + QUIET_WINDOW; near++) loudness += peaks[near] ?? 0;
      if (loudness < least) [cut, least] = [at + (QUIET_WINDOW >> 1), loudness];
    }
    parts.push({ start, end: (start = cut) });
  }
  return [...parts, { start, end }];
}

/** In seconds. Sounds that are less than `pause` apart belong together. */
export function speechIn(peaks: Uint8Array, pause: number): Stretch[] {
  const [threshold, gap] = [thresholdOf(peaks), toPeaks(pause)];
  const sounds: Stretch[] = [];
  peaks.forEach((peak, at) => {
    if (peak <= threshold) return;
    const last = sounds.at(-1);
    if (last && at - last.end < gap) last.end = at + 1;
    else sounds.push({ start: at, end: at + 1 });
  });
  const margin = Math.min(toPeaks(MARGIN), gap >> 1);
  return sounds
    .filter(({ start, end }) => end - start >= toPeaks(SHORTEST))
    .flatMap(({ start, end }) =>
      shortened(peaks, {
        start: Math.max(0, start - margin),
        end: Math.min(peaks.length, end + margin),
      }),
    )
    .map(({ start, end }) => ({ start: start / PEAKS_PER_SECOND, end: end / PEAKS_PER_SECOND }));
}

/** The parts of the stretches that none of `taken` covers. Both are in order of start. */
export function outside(stretches: Stretch[], taken: Stretch[]): Stretch[] {
  const free: Stretch[] = [];
  let [next, reach] = [0, 0];
  for (const { start, end } of stretches) {
    for (let other = taken[next]; other && other.start < end; other = taken[++next]) {
      free.push({ start: Math.max(start, reach), end: other.start });
      reach = Math.max(reach, other.end);
    }
    free.push({ start: Math.max(start, reach), end });
  }
  return free.filter(({ start, end }) => end - start >= SHORTEST + MARGIN);
}
