// A shape while it is being drawn, and the parts that tools share. Nothing here knows what is being drawn on.
import type { Point, Rectangle, Shape, Vertex } from "../kit/api/bindings";
import type { Patch } from "../kit/pixels/patch";
import { between, type Bounds, distance, minus, plus, turned } from "../kit/geometry/points";

export interface Pointer {
  at: Point;
  /** The size on the canvas of one screen pixel. */
  unit: number;
  /** The angle of a rectangle that looks upright in the turned view. */
  tilt: number;
  /** Shift is held: squares, circles, and lines at steps of 45 degrees. */
  constrained: boolean;
}

/**
 * A finished shape; "more" to go on; "click" if the pointer only clicked and nothing was drawn; or
 * a shape that waits for pixels.
 */
export type SketchOutcome = Shape | "more" | "click" | Promise<Shape>;

/** For the tools that look at the picture. */
export interface SketchContext {
  /** The pixels around a point, at `unit` canvas units each. A promise, unless they are at hand. */
  pixelsAround(centre: Point, unit: number): Patch | Promise<Patch>;
  /** The unit of the picture's own pixels. */
  finestUnit: number;
  page: Bounds;
  offsetToScreen(offset: Point): Point;
  /** Has `move` called again, as when pixels have arrived. */
  redraw(): void;
}

/** A shape in the making, from the first press on. */
export interface Sketch {
  /** Follows the pointer, and gives what to show. */
  move(pointer: Pointer): Shape;
  release(pointer: Pointer): SketchOutcome;
  /** The corners placed so far, for a tool that takes several clicks. */
  corners?: Point[];
  /** Enter, or a double click. */
  finish?(): SketchOutcome;
}

/** A release this near the press is a click and not a drag. In screen pixels. */
export const CLICK_WITHIN = 4;
/** An outline that ends this near its start is closed. In screen pixels. */
export const CLOSE_WITHIN = 9;

export function polylineThrough(points: Point[], closed = false): Shape {
  const vertices = points.map((point): Vertex => ({ type: "CORNER", point }));
  return { type: "POLYLINE", geometry: { points: vertices, closed } };
}

/** The box between the press and the pointer, turned by `rot`. With Shift it is a square. */
export function boxFrom(start: Point, { at, constrained }: Pointer, rot: number): Rectangle {
  let [dx, dy] = turned(minus(at, start), -rot);
  if (constrained) {
    const side = Math.min(Math.abs(dx), Math.abs(dy));
    [dx, dy] = [Math.sign(dx) * side, Math.sign(dy) * side];
  }
  const [cx, cy] = between(start, plus(start, turned([dx, dy], rot)));
  const [w, h] = [Math.abs(dx), Math.abs(dy)];
  return { x: cx - w / 2, y: cy - h / 2, w, h, rot };
}

/** The sketch of a tool that takes one drag. */
export function dragSketch(start: Point, move: Sketch["move"]): Sketch {
  return {
    move,
    release: (pointer) =>
      distance(start, pointer.at) < CLICK_WITHIN * pointer.unit ? "click" : move(pointer),
  };
}

export function boxAround([x, y]: Point, radius: number): Rectangle {
  return { x: x - radius, y: y - radius, w: 2 * radius, h: 2 * radius };
}

export function diamondAround([x, y]: Point, radius: number): Point[] {
  return [
    [x - radius, y],
    [x, y - radius],
    [x + radius, y],
    [x, y + radius],
  ];
}
