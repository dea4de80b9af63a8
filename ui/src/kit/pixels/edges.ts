// Finds the edge that runs between two points of a picture. The cheapest way is sought on a coarse
// grid, which always takes about as long, and is then drawn onto the edge in the picture's own pixels.
// A step is cheap where the colours to its left and right differ by more than is usual nearby, and
// where it leaves each colour on the side that has most of it.
import type { Point } from "../api/bindings";
import { clamp, distance, minus } from "../geometry/points";
import { cheapestPath, STEP_X, STEP_Y } from "./cheapestPath";
import { type ChordGrid, chordGrid, contrast } from "./chordGrid";
import { fromPatch, indexAt, type Patch, type Pixels, toPatch } from "./patch";

/** The price of any step, of one away from the line, and of a column of cells on the wrong side. */
const STEP = 0.3;
const SWERVE = 0.1;
const WRONG_SIDE = 1.3;
/** How far a cell's place, and not its colour, says which side it belongs to. */
const BY_PLACE = 0.15;
/** A contrast of this much, and this share of what is usual nearby, is half an edge. */
const FAINTEST = 4;
const SHARE_OF_USUAL = 0.5;
/** What is usual is judged over this many cells each way. */
const NEARBY = 4;
/** Colours are sorted into bins this wide, from a band this wide beside the line, as a share of it. */
const BIN = 35;
const BAND = 0.07;

function usualContrast(grid: ChordGrid): Float32Array {
  const { columns, rows } = grid;
  let values = new Float32Array(columns * rows);
  for (let cell = columns; cell < values.length - columns; cell++)
    values[cell] = Math.hypot(
      contrast(grid, cell - 1, cell + 1),
      contrast(grid, cell - columns, cell + columns),
    );
  for (const step of [1, columns]) {
    const means = new Float32Array(values.length);
    for (let cell = NEARBY * step; cell < values.length - NEARBY * step; cell++) {
      let sum = 0;
      for (let by = -NEARBY; by <= NEARBY; by++) sum += values[cell + by * step] ?? 0;
      means[cell] = sum / (2 * NEARBY + 1);
    }
    values = means;
  }
  return values;
}

/** For each cell, from 1 if its colour is found only above the line to -1 if only below. */
function sidesOf({ columns, rows, start, length, colours }: ChordGrid): Float32Array {
  const binOf = (at: number, shift: number) =>
    clamp(Math.floor((colours[at] ?? 0) / BIN + shift), 0, 15);
  const bins = new Uint16Array(columns * rows);
  const [surplus, all] = [new Float32Array(16 ** 3), new Float32Array(16 ** 3)];
  let total = 0;
  for (let cell = 0; cell < bins.length; cell++) {
    const bin = (bins[cell] =
      256 * binOf(3 * cell, 0) + 16 * binOf(3 * cell + 1, 8.5) + binOf(3 * cell + 2, 8.5));
    const above = (start[1] - Math.floor(cell / columns)) / length;
    const along = ((cell % columns) - start[0]) / length;
    if (Math.abs(above) > 3 * BAND || Math.abs(along - 0.5) > 0.65) continue;
    // The edge surely passes through the ends. Between them, it may lie on either side of the line.
    const fromEnd = Math.min(Math.abs(along), Math.abs(1 - along));
    const weight =
      Math.min(1, Math.abs(above) / (fromEnd + 0.001)) * Math.exp(-((above / BAND) ** 2));
    surplus[bin] = (surplus[bin] ?? 0) + Math.sign(above) * weight;
    all[bin] = (all[bin] ?? 0) + weight;
    total += weight;
  }
  return new Float32Array(bins).map(
    (bin) => (surplus[bin] ?? 0) / ((all[bin] ?? 0) + total / 1000),
  );
}

/** For each cell, how much more of its column is on the wrong side if the edge crosses there, and not at the best place. */
function misplaced(grid: ChordGrid): Float32Array {
  const { columns, rows, start, length } = grid;
  const sides = sidesOf(grid);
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

function wayAcross(grid: ChordGrid): Point[] {
  const { columns, rows, start, length } = grid;
  const [usual, wrongSide] = [usualContrast(grid), misplaced(grid)];
  const sideways = STEP_X.map((x, step) => x * columns - (STEP_Y[step] ?? 0));
  const first = start[1] * columns + start[0];
  function costOf(cell: number, step: number): number {
    const stride = step % 2 ? Math.SQRT2 : 1;
    const aside = sideways[step] ?? 0;
    const strength =
      contrast(grid, cell + aside, cell - aside) /
      stride /
      (FAINTEST + SHARE_OF_USUAL * (usual[cell] ?? 0));
    return (
      stride * (STEP + 1 / (1 + strength * strength * strength)) +
      (STEP_X[step] ? WRONG_SIDE * (wrongSide[cell] ?? 0) : 0) +
      (STEP_Y[step] ? SWERVE : 0)
    );
  }
  return cheapestPath([columns, rows], first, first + length, costOf).map(grid.pointOf);
}

/** Moves a point along `normal`, by up to `reach` pixels, to where the colour changes most. */
function snapped(pixels: Pixels, [x, y]: Point, [dx, dy]: Point, reach: number): Point {
  const { data } = pixels;
  let [sum, weights] = [0, 0];
  for (let by = -reach; by <= reach; by += 0.5) {
    const a = indexAt(pixels, x + (by - 1) * dx, y + (by - 1) * dy);
    const b = indexAt(pixels, x + (by + 1) * dx, y + (by + 1) * dy);
    const change = [0, 1, 2].reduce(
      (all, part) => all + Math.abs((data[a + part] ?? 0) - (data[b + part] ?? 0)),
      0,
    );
    // A high power lets the strongest change decide. Where there is none, the point stays.
    const weight = (change + FAINTEST) ** 4;
    sum += weight * by;
    weights += weight;
  }
  return [x + (dx * sum) / weights, y + (dy * sum) / weights];
}

/** The points from `from` to `to`, both included, in canvas coordinates. */
export function traceEdge(patch: Patch, from: Point, to: Point): Point[] {
  const [start, end] = [toPatch(patch, from), toPatch(patch, to)];
  const grid = chordGrid(patch, start, end);
  if (!grid) return [from, to];
  const way = wayAcross(grid);
  const reach = Math.ceil(distance(start, end) / grid.length);
  const inner = way.slice(1, -1).map((point, index) => {
    const [before, after] = [way[index - 1] ?? start, way[index + 3] ?? end];
    const [[dx, dy], apart] = [minus(after, before), distance(before, after) || 1];
    return fromPatch(patch, snapped(patch, point, [-dy / apart, dx / apart], reach));
  });
  return [from, ...inner, to];
}
