// Finds the edge that runs between two points of a picture. The cheapest way is sought on a coarse
// grid, which always takes about as long, and is then drawn onto the edge in the picture's own pixels.
// A step is cheap where the colours to its left and right differ by more than is usual nearby, and
// where it leaves each colour on the side that has most of it.
import type { Point } from "../api/bindings";
import { distance, minus } from "../geometry/points";
import { cheapestPath, STEP_X, STEP_Y } from "./cheapestPath";
import { type ChordGrid, chordGrid, contrast } from "./chordGrid";
import { fromPatch, indexAt, type Patch, type Pixels, toPatch } from "./patch";
import { coloursBeside, misplaced } from "./sides";

/** The price of any step, of one away from the line, and of a column of cells on the wrong side. */
const STEP = 0.3;
const SWERVE = 0.1;
const WRONG_SIDE = 2;
/** A contrast of this much, and this share of what is usual nearby, is half an edge. */
const FAINTEST = 4;
const SHARE_OF_USUAL = 0.5;
/** What is usual is judged over this many cells each way. */
const NEARBY = 4;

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

function wayAcross(grid: ChordGrid, wrongSide: Float32Array): Point[] {
  const { columns, rows, start, length } = grid;
  const usual = usualContrast(grid);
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

/** The points from `from` to `to`, both included. `before` is the outline that leads up to `from`. */
export function traceEdge(patch: Patch, from: Point, to: Point, before: Point[] = []): Point[] {
  const [start, end] = [toPatch(patch, from), toPatch(patch, to)];
  const grid = chordGrid(patch, start, end);
  if (!grid) return [from, to];
  const known = coloursBeside(
    patch,
    before.map((point) => toPatch(patch, point)),
  );
  const way = wayAcross(grid, misplaced(grid, known));
  const reach = Math.ceil(distance(start, end) / grid.length);
  const inner = way.slice(1, -1).map((point, index) => {
    const [behind, ahead] = [way[index - 1] ?? start, way[index + 3] ?? end];
    const [[dx, dy], apart] = [minus(ahead, behind), distance(behind, ahead) || 1];
    return fromPatch(patch, snapped(patch, point, [-dy / apart, dx / apart], reach));
  });
  return [from, ...inner, to];
}
