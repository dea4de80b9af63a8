// Arithmetic on points in canvas space: origin top left, y down.
import type { Point } from "../api/bindings";

/** Left, top, right, bottom. */
export type Bounds = [number, number, number, number];

/** In radians. */
export const DEGREE = Math.PI / 180;

export const plus = (a: Point, b: Point): Point => [a[0] + b[0], a[1] + b[1]];
export const minus = (a: Point, b: Point): Point => [a[0] - b[0], a[1] - b[1]];
export const distance = (a: Point, b: Point) => Math.hypot(a[0] - b[0], a[1] - b[1]);
export const clamp = (value: number, low: number, high: number) =>
  Math.min(high, Math.max(low, value));

export function between(a: Point, b: Point, share = 0.5): Point {
  return [a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share];
}

/** `angle` is in radians, clockwise on screen. */
export function turned(point: Point, angle: number, about: Point = [0, 0]): Point {
  if (angle === 0) return point;
  const [x, y] = minus(point, about);
  const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
  return plus(about, [x * cos - y * sin, x * sin + y * cos]);
}

/** Hundredths of a pixel are finer than any hand, and keep exports readable. */
export const tidy = (value: number) => Math.round(value * 100) / 100 + 0;

export function inside(point: Point, [left, top, right, bottom]: Bounds): Point {
  return [tidy(clamp(point[0], left, right)), tidy(clamp(point[1], top, bottom))];
}

export const isWithin = ([x, y]: Point, [left, top, right, bottom]: Bounds) =>
  x >= left && x <= right && y >= top && y <= bottom;

export function boundsOfPoints(points: Iterable<Point>): Bounds {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const point of points) {
    left = Math.min(left, point[0]);
    top = Math.min(top, point[1]);
    right = Math.max(right, point[0]);
    bottom = Math.max(bottom, point[1]);
  }
  return [left, top, right, bottom];
}

export function distanceToSegment(point: Point, a: Point, b: Point): number {
  const [along, offset] = [minus(b, a), minus(point, a)];
  const length = along[0] ** 2 + along[1] ** 2;
  const share = length === 0 ? 0 : (offset[0] * along[0] + offset[1] * along[1]) / length;
  return distance(point, between(a, b, clamp(share, 0, 1)));
}

/** Each item with the one after it; if `closed`, the last with the first as well. */
export function pairs<Item>(items: Item[], closed: boolean): [Item, Item][] {
  return items.flatMap((item, index) => {
    const next = items[index + 1] ?? (closed ? items[0] : undefined);
    return next === undefined ? [] : [[item, next]];
  });
}

/** Drops the points that lie within `tolerance` of the path without them (Douglas-Peucker). */
export function simplified(points: Point[], tolerance: number): Point[] {
  const [first, last] = [points[0], points.at(-1)];
  if (!first || !last || points.length < 3) return points;
  let [furthest, most] = [0, tolerance];
  points.forEach((point, index) => {
    const gap = distanceToSegment(point, first, last);
    if (gap > most) [furthest, most] = [index, gap];
  });
  if (furthest === 0) return [first, last];
  return [
    ...simplified(points.slice(0, furthest + 1), tolerance).slice(0, -1),
    ...simplified(points.slice(furthest), tolerance),
  ];
}

/** The same for a closed outline, and more boldly if that leaves more than `most` corners. */
export function simplifiedRing(ring: Point[], tolerance: number, most = Infinity): Point[] {
  const corners = simplified([...ring, ...ring.slice(0, 1)], tolerance).slice(0, -1);
  return corners.length > most ? simplifiedRing(ring, tolerance * 1.4, most) : corners;
}

/** By the name of the arrow key. */
export const DIRECTIONS: Record<string, Point> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
