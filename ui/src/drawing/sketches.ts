// What each drawing tool makes of the pointer. Nothing here knows what is being drawn on.
import type { Point, Rectangle, Shape, Vertex } from "../api/bindings";
import { ellipseIn } from "../geometry/handles";
import { between, distance, minus, plus, simplified, turned } from "../geometry/points";
import { snapped } from "../geometry/transform";

export type DrawingTool = "rectangle" | "polygon" | "ellipse" | "freehand" | "line" | "point";
export type Tool = "select" | DrawingTool;

export interface Pointer {
  at: Point;
  /** The size on the canvas of one screen pixel. */
  unit: number;
  /** The angle of a rectangle that looks upright in the turned view. */
  tilt: number;
  /** Shift is held: squares, circles, and lines at steps of 45 degrees. */
  constrained: boolean;
}

/** A finished shape; "more" to go on; "click" if the pointer only clicked and nothing was drawn. */
export type Outcome = Shape | "more" | "click";

/** A shape in the making, from the first press on. */
export interface Sketch {
  /** Follows the pointer, and gives what to show. */
  move(pointer: Pointer): Shape;
  release(pointer: Pointer): Outcome;
  /** The corners placed so far, for a tool that takes several clicks. */
  corners?: Point[];
  /** Enter, or a double click. */
  finish?(): Outcome;
}

// In screen pixels.
const CLICK_WITHIN = 4;
const CLOSE_WITHIN = 9;
const FREEHAND_TOLERANCE = 0.75;

function path(points: Point[], closed = false): Shape {
  const vertices = points.map((point): Vertex => ({ type: "CORNER", point }));
  return { type: "POLYLINE", geometry: { points: vertices, closed } };
}

function boxFrom(start: Point, { at, constrained }: Pointer, rot: number): Rectangle {
  let [dx, dy] = turned(minus(at, start), -rot);
  if (constrained) {
    const side = Math.min(Math.abs(dx), Math.abs(dy));
    [dx, dy] = [Math.sign(dx) * side, Math.sign(dy) * side];
  }
  const [cx, cy] = between(start, plus(start, turned([dx, dy], rot)));
  const [w, h] = [Math.abs(dx), Math.abs(dy)];
  return { x: cx - w / 2, y: cy - h / 2, w, h, rot };
}

function lineFrom(start: Point, { at, constrained }: Pointer): Shape {
  let end = at;
  if (constrained) {
    const [dx, dy] = minus(at, start);
    const side = Math.min(Math.abs(dx), Math.abs(dy));
    const diagonal = side * 2 > Math.max(Math.abs(dx), Math.abs(dy));
    if (diagonal) end = plus(start, [Math.sign(dx) * side, Math.sign(dy) * side]);
    else end = Math.abs(dx) > Math.abs(dy) ? [at[0], start[1]] : [start[0], at[1]];
  }
  return { type: "LINE", geometry: { points: [start, end] } };
}

function dragged(start: Point, move: Sketch["move"]): Sketch {
  return {
    move,
    release: (pointer) =>
      distance(start, pointer.at) < CLICK_WITHIN * pointer.unit ? "click" : move(pointer),
  };
}

function polygon(start: Point): Sketch {
  const corners = [start];
  const finish = (): Outcome =>
    corners.length < 3 ? "more" : { type: "POLYGON", geometry: { points: [...corners] } };
  return {
    corners,
    finish,
    move: ({ at }) => path([...corners, at], corners.length > 1),
    release({ at, unit }) {
      // A click on the first corner closes the outline, as does a second click on the last.
      const again = distance(at, corners.at(-1) ?? start) < CLICK_WITHIN * unit;
      if (again || distance(at, start) < CLOSE_WITHIN * unit) return finish();
      corners.push(at);
      return "more";
    },
  };
}

function freehand(start: Point): Sketch {
  const trail = [start];
  return {
    move({ at }) {
      trail.push(at);
      return path(trail);
    },
    release({ at, unit }) {
      const points = simplified([...trail, at], FREEHAND_TOLERANCE * unit);
      if (points.every((point) => distance(point, start) < CLICK_WITHIN * unit)) return "click";
      const closed = points.length > 3 && distance(at, start) < CLOSE_WITHIN * unit;
      return path(closed ? points.slice(0, -1) : points, closed);
    },
  };
}

export function beginSketch(tool: DrawingTool, start: Point): Sketch {
  switch (tool) {
    case "rectangle":
      return dragged(start, (pointer) => ({
        type: "RECTANGLE",
        geometry: snapped(boxFrom(start, pointer, pointer.tilt)),
      }));
    case "ellipse":
      return dragged(start, (pointer) => ellipseIn(boxFrom(start, pointer, 0)));
    case "line":
      return dragged(start, (pointer) => lineFrom(start, pointer));
    case "polygon":
      return polygon(start);
    case "freehand":
      return freehand(start);
    case "point": {
      const dot = ({ at: [x, y] }: Pointer): Shape => ({ type: "POINT", geometry: { x, y } });
      return { move: dot, release: dot };
    }
  }
}

/** A shape placed without a pointer, to be moved and sized with the arrow keys. */
export function starterShape(tool: DrawingTool, centre: Point, size: number): Shape {
  const [x, y, half] = [Math.round(centre[0]), Math.round(centre[1]), Math.ceil(size / 2)];
  const box = { x: x - half, y: y - half, w: 2 * half, h: 2 * half };
  const diamond: Point[] = [
    [x - half, y],
    [x, y - half],
    [x + half, y],
    [x, y + half],
  ];
  const shapes: Record<DrawingTool, Shape> = {
    rectangle: { type: "RECTANGLE", geometry: box },
    ellipse: ellipseIn(box),
    polygon: { type: "POLYGON", geometry: { points: diamond } },
    freehand: path(diamond),
    line: {
      type: "LINE",
      geometry: {
        points: [
          [x - half, y],
          [x + half, y],
        ],
      },
    },
    point: { type: "POINT", geometry: { x, y } },
  };
  return shapes[tool];
}
