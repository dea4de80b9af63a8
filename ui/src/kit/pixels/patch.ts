// A piece of a picture, as pixels, and where it lies on its canvas.
import type { Point } from "../api/bindings";

export interface Pixels {
  width: number;
  height: number;
  /** Red, green, blue and alpha, row by row. */
  data: Uint8ClampedArray;
}

/** How far a patch reaches from the point that it was read around, in its own pixels. */
export const PATCH_REACH = 640;

export interface Patch extends Pixels {
  /** Its top left corner on the canvas. */
  origin: Point;
  /** Canvas units to one of its pixels. */
  unit: number;
}

export const toPatch = ({ origin, unit }: Patch, [x, y]: Point): Point => [
  (x - origin[0]) / unit,
  (y - origin[1]) / unit,
];

export const fromPatch = ({ origin, unit }: Patch, [x, y]: Point): Point => [
  origin[0] + x * unit,
  origin[1] + y * unit,
];

/** The index in `data` of the pixel at a point, or of the nearest if the point is outside. */
export function indexAt({ width, height }: Pixels, x: number, y: number): number {
  const column = x < 0 ? 0 : x >= width ? width - 1 : x | 0;
  const row = y < 0 ? 0 : y >= height ? height - 1 : y | 0;
  return 4 * (row * width + column);
}
