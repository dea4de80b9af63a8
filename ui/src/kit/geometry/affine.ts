// Affine maps of the plane, and the one that takes some points onto others.
import type { Point } from "../api/bindings";
import { minus } from "./points";

/** As a canvas takes it: x' = ax + cy + e, and y' = bx + dy + f. */
export type Affine = [a: number, b: number, c: number, d: number, e: number, f: number];

export const applied = ([a, b, c, d, e, f]: Affine, [x, y]: Point): Point => [
  a * x + c * y + e,
  b * x + d * y + f,
];

/** Nearer to one line than this, as the sine of an angle, three points say nothing sure about the rest. */
const LEAST_SPREAD = 0.02;

const cross = (u: Point, v: Point) => u[0] * v[1] - u[1] * v[0];
const isSpread = (u: Point, v: Point) =>
  Math.abs(cross(u, v)) > LEAST_SPREAD * Math.max(Math.hypot(...u), Math.hypot(...v)) ** 2;

/**
 * Two pairs give a move, a turn and a scale. Three may also stretch, skew and mirror. Null for
 * fewer, and for points that coincide or lie on one line.
 */
export function affineThrough(pairs: [from: Point, to: Point][]): Affine | null {
  const [first, second, third] = pairs;
  if (!first || !second) return null;
  const [u, p] = [minus(second[0], first[0]), minus(second[1], first[1])];
  const v: Point = third ? minus(third[0], first[0]) : [-u[1], u[0]];
  const q: Point = third ? minus(third[1], first[1]) : [-p[1], p[0]];
  if (!isSpread(u, v) || !isSpread(p, q)) return null;
  const area = cross(u, v);
  const [a, b] = [(p[0] * v[1] - q[0] * u[1]) / area, (p[1] * v[1] - q[1] * u[1]) / area];
  const [c, d] = [(q[0] * u[0] - p[0] * v[0]) / area, (q[1] * u[0] - p[1] * v[0]) / area];
  return [a, b, c, d, ...minus(first[1], applied([a, b, c, d, 0, 0], first[0]))];
}

export function inverted([a, b, c, d, e, f]: Affine): Affine {
  const area = a * d - b * c;
  return [d / area, -b / area, -c / area, a / area, (c * f - d * e) / area, (b * e - a * f) / area];
}

/** Puts a box of one size in the middle of another, as large as fits. */
export function fittedInto([width, height]: Point, [across, down]: Point): Affine {
  const scale = Math.min(across / width, down / height);
  return [scale, 0, 0, scale, (across - width * scale) / 2, (down - height * scale) / 2];
}
