// Which side of an edge each colour belongs to. It is judged by what lies beside the straight line
// near its ends, and beside the outline that has been drawn so far. Left is above, on the grid.
import type { Point } from "../api/bindings";
import { between, clamp, distance, isWithin, pairs } from "../geometry/points";
import { type ChordGrid, writeColour } from "./chordGrid";
import { indexAt, type Pixels } from "./patch";

/** Colours are sorted into bins this wide, from a band this wide beside the line, as a share of it. */
const BIN = 35;
const BAND = 0.07;
/** How much the outline so far counts against that band, once it has given this many colours. */
const OUTLINE_WEIGHT = 1.5;
const ENOUGH_COLOURS = 200;
/** It is sampled every so many pixels along, and these many to its left and right. */
const SPACING = 3;
const OFFSETS = [3, 6, 12, -3, -6, -12];
/** How far a cell's place, and not its colour, says which side it belongs to. */
const BY_PLACE = 0.15;

interface SideColour {
  bin: number;
  /** 1 on the left, and -1 on the right. */
  side: number;
}

function binOf(colours: Float32Array, cell: number): number {
  const part = (index: number, shift: number) =>
    clamp(Math.floor((colours[3 * cell + index] ?? 0) / BIN + shift), 0, 15);
  return 256 * part(0, 0) + 16 * part(1, 8.5) + part(2, 8.5);
}

export function coloursBeside(pixels: Pixels, outline: Point[]): SideColour[] {
  const found: SideColour[] = [];
  const colour = new Float32Array(3);
  for (const [from, to] of pairs(outline, false)) {
    const length = distance(from, to);
    const [leftX, leftY] = [(to[1] - from[1]) / length, (from[0] - to[0]) / length];
    for (let along = 0; along < length; along += SPACING) {
      const [x, y] = between(from, to, along / length);
      if (!isWithin([x, y], [0, 0, pixels.width, pixels.height])) continue;
      for (const offset of OFFSETS) {
        const at = indexAt(pixels, x + offset * leftX, y + offset * leftY);
        writeColour(
          colour,
          0,
          pixels.data[at] ?? 0,
          pixels.data[at + 1] ?? 0,
          pixels.data[at + 2] ?? 0,
        );
        found.push({ bin: binOf(colour, 0), side: Math.sign(offset) });
      }
    }
  }
  return found;
}

/** For each cell, from 1 if its colour is found only on the left to -1 if only on the right. */
function sidesOf(
  { columns, rows, start, length, colours }: ChordGrid,
  known: SideColour[],
): Float32Array {
  const bins = new Float32Array(columns * rows).map((_, cell) => binOf(colours, cell));
  const [surplus, all] = [new Float32Array(16 ** 3), new Float32Array(16 ** 3)];
  function count(bin: number, side: number, weight: number) {
    surplus[bin] = (surplus[bin] ?? 0) + side * weight;
    all[bin] = (all[bin] ?? 0) + weight;
  }
  let total = 0;
  bins.forEach((bin, cell) => {
    const above = (start[1] - Math.floor(cell / columns)) / length;
    const along = ((cell % columns) - start[0]) / length;
    if (Math.abs(above) > 3 * BAND || Math.abs(along - 0.5) > 0.65) return;
    // The edge surely passes through the ends. Between them, it may lie on either side of the line.
    const fromEnd = Math.min(Math.abs(along), Math.abs(1 - along));
    const weight =
      Math.min(1, Math.abs(above) / (fromEnd + 0.001)) * Math.exp(-((above / BAND) ** 2));
    count(bin, Math.sign(above), weight);
    total += weight;
  });
  const weight = (OUTLINE_WEIGHT * total) / Math.max(known.length, ENOUGH_COLOURS);
  for (const { bin, side } of known) count(bin, side, weight);
  return bins.map((bin) => (surplus[bin] ?? 0) / ((all[bin] ?? 0) + total / 1000));
}

/** For each cell, how much more of its column is on the wrong side if the edge crosses there, and not at the best place. */
export function misplaced(grid: ChordGrid, known: SideColour[]): Float32Array {
  const { columns, rows, start, length } = grid;
  const sides = sidesOf(grid, known);
  const costs = new Float32Array(sides.length);
  for (let column = 0; column < columns; column++) {
    let [sum, least] = [0, Infinity];
    for (let row = 0; row < rows; row++) {
      sum -= (sides[row * columns + column] ?? 0) + BY_PLACE * Math.sign(start[1] - row);
      costs[row * columns + column] = sum;
      least = Math.min(least, sum);
    }
    for (let cell = column; cell < costs.length; cell += columns)
      costs[cell] = ((costs[cell] ?? 0) - least) / length;
  }
  return costs;
}
