// The handles of a selected shape. Each knows what the shape becomes when it is dragged.
import type { Point, Polygon, Polyline, Rectangle, Shape, Vertex } from "../api/bindings";
import { boundsOf, centreOf, isCurved } from "./outline";
import { between, distance, minus, pairs, plus, tidy, turned } from "./points";
import { mapVertex, snapped, stretched } from "./transform";

export interface Handle<Edited = Shape> {
  kind: "resize" | "turn" | "vertex" | "insert" | "control";
  at: Point;
  /** What the handle is joined to by a thin line. */
  stem?: Point;
  /** `constrained` is Shift: turning goes by steps. */
  drag: (to: Point, constrained: boolean) => Edited;
  remove?: () => Edited;
}

// Distances on screen, in pixels; `unit` is the size of one of those on the canvas.
const TURN_STEM = 26;
const BOX_MARGIN = 14;
const SHORTEST_SIDE_WITH_HANDLE = 28;
const TURN_STEP = Math.PI / 12;
const UPRIGHT_WITHIN = Math.PI / 360;

const CORNERS: Point[] = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, 1],
];
const SIDES: Point[] = [
  [0, -1],
  [1, 0],
  [0, 1],
  [-1, 0],
];

/** Turns handles on a part into handles on the whole. */
function lift<Part, Whole>(handles: Handle<Part>[], wrap: (part: Part) => Whole): Handle<Whole>[] {
  return handles.map(({ drag, remove, ...rest }) => ({
    ...rest,
    drag: (to, constrained) => wrap(drag(to, constrained)),
    remove: remove && (() => wrap(remove())),
  }));
}

function ofEach<Item>(items: Item[], handlesOf: (item: Item) => Handle<Item>[]): Handle<Item[]>[] {
  return items.flatMap((item, index) => lift(handlesOf(item), (next) => items.with(index, next)));
}

function boxHandles(box: Rectangle, unit: number): Handle<Rectangle>[] {
  const { w, h, rot = 0 } = box;
  const centre = centreOf(box);
  const roomy = SIDES.filter(([sx]) => (sx ? h : w) > SHORTEST_SIDE_WITH_HANDLE * unit);
  return [...CORNERS, ...roomy].map(([sx, sy]) => ({
    kind: "resize",
    at: plus(centre, turned([(sx * w) / 2, (sy * h) / 2], rot)),
    drag(to) {
      // In the box's own frame, the side opposite the handle stays where it is.
      const local = turned(minus(to, centre), -rot);
      const fixed: Point = [sx ? (-sx * w) / 2 : -w / 2, sy ? (-sy * h) / 2 : -h / 2];
      const free: Point = [sx ? local[0] : w / 2, sy ? local[1] : h / 2];
      const [cx, cy] = plus(centre, turned(between(fixed, free), rot));
      const [width, height] = [Math.abs(free[0] - fixed[0]), Math.abs(free[1] - fixed[1])];
      return { x: cx - width / 2, y: cy - height / 2, w: width, h: height, rot };
    },
  }));
}

function turnHandle(box: Rectangle, unit: number): Handle<Rectangle> {
  const centre = centreOf(box);
  const above = (by: number) => plus(centre, turned([0, -box.h / 2 - by], box.rot ?? 0));
  return {
    kind: "turn",
    at: above(TURN_STEM * unit),
    stem: above(0),
    drag(to, constrained) {
      const angle = Math.atan2(to[0] - centre[0], centre[1] - to[1]);
      const rot = constrained ? Math.round(angle / TURN_STEP) * TURN_STEP : angle;
      return { ...box, rot: Math.abs(rot) < UPRIGHT_WITHIN ? 0 : rot };
    },
  };
}

function pathHandles({ points, closed = false }: Polyline, unit: number): Handle<Vertex[]>[] {
  const fewest = closed ? 3 : 2;
  const vertices = points.map((vertex, index): Handle<Vertex[]> => ({
    kind: "vertex",
    at: vertex.point,
    drag(to) {
      const carried = mapVertex(vertex, (point) => plus(point, minus(to, vertex.point)));
      return points.with(index, { ...carried, point: to });
    },
    remove: points.length > fewest ? () => points.toSpliced(index, 1) : undefined,
  }));
  const controls = points.flatMap((vertex, index) =>
    (["inHandle", "outHandle"] as const).flatMap((side): Handle<Vertex[]>[] => {
      const at = vertex[side];
      const drag = (to: Point) => points.with(index, { ...vertex, [side]: to });
      return at ? [{ kind: "control", at, stem: vertex.point, drag }] : [];
    }),
  );
  const inserts = pairs(points, closed).flatMap(([from, to], index): Handle<Vertex[]>[] => {
    const short = distance(from.point, to.point) < SHORTEST_SIDE_WITH_HANDLE * unit;
    if (short || isCurved(from, to)) return [];
    const drag = (point: Point) => points.toSpliced(index + 1, 0, { type: "CORNER", point });
    return [{ kind: "insert", at: between(from.point, to.point), drag }];
  });
  return [...vertices, ...controls, ...inserts];
}

function ringHandles({ points }: Polygon, unit: number): Handle<Polygon>[] {
  const path = points.map((point): Vertex => ({ type: "CORNER", point }));
  return lift(pathHandles({ points: path, closed: true }, unit), (vertices) => ({
    points: vertices.map((vertex) => vertex.point),
  }));
}

/** Corners just outside a free outline, which stretch all of it. */
function stretchHandles(shape: Shape, unit: number): Handle[] {
  const [left, top, right, bottom] = boundsOf(shape);
  const margin = BOX_MARGIN * unit;
  const factor = (reach: number, size: number) =>
    size > 0 ? Math.max(1, reach - margin) / size : 1;
  return CORNERS.map(([sx, sy]) => {
    const anchor: Point = [sx > 0 ? left : right, sy > 0 ? top : bottom];
    return {
      kind: "resize",
      at: [sx > 0 ? right + margin : left - margin, sy > 0 ? bottom + margin : top - margin],
      drag: (to) =>
        stretched(shape, anchor, [
          factor(sx * (to[0] - anchor[0]), right - left),
          factor(sy * (to[1] - anchor[1]), bottom - top),
        ]),
    };
  });
}

function ownHandles(shape: Shape, unit: number): Handle[] {
  switch (shape.type) {
    case "RECTANGLE": {
      const handles = [...boxHandles(shape.geometry, unit), turnHandle(shape.geometry, unit)];
      return lift(handles, (box) => ({ ...shape, geometry: snapped(box) }));
    }
    case "ELLIPSE": {
      const { cx, cy, rx, ry } = shape.geometry;
      const box = { x: cx - rx, y: cy - ry, w: 2 * rx, h: 2 * ry };
      return lift(boxHandles(box, unit), ellipseIn);
    }
    case "POLYGON":
      return lift(ringHandles(shape.geometry, unit), (geometry) => ({ ...shape, geometry }));
    case "MULTIPOLYGON": {
      const handles = ofEach(shape.geometry.polygons, (polygon) =>
        lift(
          ofEach(polygon.rings, (ring) => ringHandles(ring, unit)),
          (rings) => ({ rings }),
        ),
      );
      return lift(handles, (polygons) => ({ ...shape, geometry: { polygons } }));
    }
    case "POLYLINE":
      return lift(pathHandles(shape.geometry, unit), (points) => ({
        ...shape,
        geometry: { ...shape.geometry, points },
      }));
    case "LINE": {
      const [from, to] = shape.geometry.points;
      return [
        { kind: "vertex", at: from, drag: (at) => ({ ...shape, geometry: { points: [at, to] } }) },
        { kind: "vertex", at: to, drag: (at) => ({ ...shape, geometry: { points: [from, at] } }) },
      ];
    }
    case "POINT":
      return [];
    case "GROUP": {
      const handles = ofEach(shape.geometry.shapes, (member) => ownHandles(member, unit));
      return lift(handles, (shapes) => ({ ...shape, geometry: { shapes } }));
    }
  }
}

export function ellipseIn(box: Rectangle): Shape {
  const [cx, cy] = centreOf(box);
  const radius = (size: number) => Math.max(0.5, tidy(size / 2));
  const geometry = { cx: tidy(cx), cy: tidy(cy), rx: radius(box.w), ry: radius(box.h) };
  return { type: "ELLIPSE", geometry };
}

export function handlesOf(shape: Shape, unit: number): Handle[] {
  const free = ["POLYGON", "MULTIPOLYGON", "POLYLINE"].includes(shape.type);
  return [...ownHandles(shape, unit), ...(free ? stretchHandles(shape, unit) : [])];
}

export function nearestHandle(handles: Handle[], point: Point, reach: number): Handle | undefined {
  return handles
    .filter((handle) => distance(handle.at, point) <= reach)
    .sort((a, b) => distance(a.at, point) - distance(b.at, point))[0];
}
