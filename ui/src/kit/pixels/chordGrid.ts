// The picture around the straight line between two points, resampled on a grid that lies along that
// line. The grid has the same number of cells however far apart the points are.
import type { Point } from "../api/bindings";
import { distance } from "../geometry/points";
import { indexAt, type Pixels } from "./patch";

/** Cells along the line; and how far the grid reaches beside it and past its ends, as shares of it. */
const CELLS = 72;
const BESIDE = 0.6;
const PAST = 0.25;
/** The picture's rim counts as an edge: pixels this near it, and all beyond, get a colour like no other. */
const RIM = 2;
const BEYOND = [300, -500, 250];

export interface ChordGrid {
  columns: number;
  rows: number;
  /** The line runs from this column and row, for `length` columns. */
  start: Point;
  length: number;
  /** For each cell: lightness, and two differences of colour. */
  colours: Float32Array;
  /** Where the middle of a cell lies in the picture. */
  pointOf(cell: number): Point;
}

/** As for the eye, a difference counts for more in the dark. */
export function writeColour(
  colours: Float32Array,
  cell: number,
  red: number,
  green: number,
  blue: number,
) {
  const light = (red + 2 * green + blue) / 4 + 16;
  const gain = Math.sqrt(128 / light);
  colours[3 * cell] = 2 * light * gain;
  colours[3 * cell + 1] = gain * (red - green);
  colours[3 * cell + 2] = (gain * (red + green - 2 * blue)) / 2;
}

/** Null if the points are too close for anything to lie between them. */
export function chordGrid(pixels: Pixels, from: Point, to: Point): ChordGrid | null {
  const length = Math.min(CELLS, Math.round(distance(from, to)));
  if (length < 3) return null;
  const [dx, dy] = [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
  const [past, beside] = [Math.ceil(length * PAST) + 2, Math.ceil(length * BESIDE) + 2];
  const [columns, rows] = [length + 2 * past + 1, 2 * beside + 1];
  const [left, top] = [from[0] - past * dx + beside * dy, from[1] - past * dy - beside * dx];
  const { width, height, data } = pixels;
  const colours = new Float32Array(3 * columns * rows);
  for (let cell = 0; cell < columns * rows; cell++) {
    const column = cell % columns;
    const row = (cell - column) / columns;
    const x = left + column * dx - row * dy;
    const y = top + column * dy + row * dx;
    if (x < RIM || y < RIM || x > width - RIM || y > height - RIM) {
      colours.set(BEYOND, 3 * cell);
      continue;
    }
    let red = 0;
    let green = 0;
    let blue = 0;
    for (let corner = 0; corner < 4; corner++) {
      const along = corner & 1 ? 0.3 : -0.3;
      const across = corner & 2 ? 0.3 : -0.3;
      const at = indexAt(pixels, x + along * dx - across * dy, y + along * dy + across * dx);
      red += (data[at] ?? 0) / 4;
      green += (data[at + 1] ?? 0) / 4;
      blue += (data[at + 2] ?? 0) / 4;
    }
    writeColour(colours, cell, red, green, blue);
  }
  function pointOf(cell: number): Point {
    const [column, row] = [cell % columns, Math.floor(cell / columns)];
    return [left + column * dx - row * dy, top + column * dy + row * dx];
  }
  return { columns, rows, start: [past, beside], length, colours, pointOf };
}

/** How unlike two cells are. */
export function contrast({ colours }: ChordGrid, a: number, b: number): number {
  const light = (colours[3 * a] ?? 0) - (colours[3 * b] ?? 0);
  const first = (colours[3 * a + 1] ?? 0) - (colours[3 * b + 1] ?? 0);
  const second = (colours[3 * a + 2] ?? 0) - (colours[3 * b + 2] ?? 0);
  return Math.sqrt(light * light + first * first + second * second);
}
