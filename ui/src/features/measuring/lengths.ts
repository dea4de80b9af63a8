// Lengths and sizes of shapes, given the size of a canvas unit along each axis.
import type { Point, Shape } from "../../kit/api/bindings";
import { boundsOf, cornersOf, partsOf } from "../../kit/geometry/outline";
import { pairs } from "../../kit/geometry/points";

const lengthOfPath = (points: Point[], [across, down]: Point) =>
  pairs(points, false).reduce(
    (sum, [a, b]) => sum + Math.hypot((b[0] - a[0]) * across, (b[1] - a[1]) * down),
    0,
  );

/** Of its lines. Areas and dots count for nothing. */
export function lengthOf(shape: Shape, scale: Point): number {
  return partsOf(shape).reduce(
    (sum, part) => sum + (part.kind === "line" ? lengthOfPath(part.points, scale) : 0),
    0,
  );
}

/** A rectangle's own sides, however it is turned; for any other shape, those of the box around it. */
export function sizeOf(shape: Shape, scale: Point): Point {
  if (shape.type === "RECTANGLE") {
    const corners = cornersOf(shape.geometry);
    return [lengthOfPath(corners.slice(0, 2), scale), lengthOfPath(corners.slice(1, 3), scale)];
  }
  const [left, top, right, bottom] = boundsOf(shape);
  return [(right - left) * scale[0], (bottom - top) * scale[1]];
}

export const tenths = (value: number) => Math.round(value * 10) / 10;
