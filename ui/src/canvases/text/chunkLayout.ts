// Which chunks of a text to lay out, and how much room to leave for the others.
import type { Chunk } from "./chunks";

export interface Placed {
  index: number;
  /** The height of the chunks that are left out above it. */
  gap: number;
}

const [LINE_HEIGHT, LINE_LENGTH] = [24, 75];

export const guessHeight = ({ parts, span }: Chunk) =>
  LINE_HEIGHT * Math.max(parts.length, parts.length / 2 + (span[1] - span[0]) / LINE_LENGTH);

/** The chunks between two heights, those `kept`, and the first and last, which Home and End go to. */
export function placeChunks(
  heights: number[],
  [from, to]: [number, number],
  kept: number[],
): Placed[] {
  const placed: Placed[] = [];
  const wanted = new Set([0, heights.length - 1, ...kept]);
  let [top, gap] = [0, 0];
  heights.forEach((height, index) => {
    if ((top < to && top + height > from) || wanted.has(index)) {
      placed.push({ index, gap });
      gap = 0;
    } else gap += height;
    top += height;
  });
  return placed;
}
