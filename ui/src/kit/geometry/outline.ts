// Every shape reduced to areas, lines and dots, so that drawing and picking know only those three.
import type { Ellipse, Point, Polyline, Rectangle, Shape, Vertex } from "../api/bindings";
import {
  between,
  type Bounds,
  boundsOfPoints,
  distance,
  distanceToSegment,
  pairs,
  turned,
} from "./points";

export type Part =
  | { kind: "area"; rings: Point[][] }
  | { kind: "line"; points: Point[] }
  | { kind: "dot"; at: Point };

const ELLIPSE_STEPS = 96;
const CURVE_STEPS = 24;

export const centreOf = ({ x, y, w, h }: Rectangle): Point => [x + w / 2, y + h / 2];

export function cornersOf(rectangle: Rectangle): Point[] {
  const { x, y, w, h, rot = 0 } = rectangle;
  const corners: Point[] = [
    [x, y],
    [x + w, y],
    [x + w, y + h],
    [x, y + h],
  ];
  return corners.map((corner) => turned(corner, rot, centreOf(rectangle)));
}

function ellipseRing({ cx, cy, rx, ry }: Ellipse): Point[] {
  return Array.from({ length: ELLIPSE_STEPS }, (_, step) => {
    const angle = (2 * Math.PI * step) / ELLIPSE_STEPS;
    return [cx + rx * Math.cos(angle), cy + ry * Math.sin(angle)];
  });
}

export const isCurved = (from: Vertex, to: Vertex) => Boolean(from.outHandle ?? to.inHandle);

/** The point at `share` of the cubic curve between two vertices. */
function onCurve(from: Vertex, to: Vertex, share: number): Point {
  const [out, into] = [from.outHandle ?? from.point, to.inHandle ?? to.point];
  const middle = between(out, into, share);
  const early = between(between(from.point, out, share), middle, share);
  const late = between(middle, between(into, to.point, share), share);
  return between(early, late, share);
}

function flattened({ points, closed = false }: Polyline): Point[] {
  const rest = pairs(points, closed).flatMap(([from, to]) =>
    isCurved(from, to)
      ? Array.from({ length: CURVE_STEPS }, (_, step) =>
          onCurve(from, to, (step + 1) / CURVE_STEPS),
        )
      : [to.point],
  );
  return points[0] ? [points[0].point, ...rest] : [];
}

export function partsOf(shape: Shape): Part[] {
  switch (shape.type) {
    case "RECTANGLE":
      return [{ kind: "area", rings: [cornersOf(shape.geometry)] }];
    case "ELLIPSE":
      return [{ kind: "area", rings: [ellipseRing(shape.geometry)] }];
    case "POLYGON":
      return [{ kind: "area", rings: [shape.geometry.points] }];
    case "MULTIPOLYGON":
      return shape.geometry.polygons.map(({ rings }) => ({
        kind: "area",
        rings: rings.map((ring) => ring.points),
      }));
    case "LINE":
      return [{ kind: "line", points: shape.geometry.points }];
    case "POLYLINE": {
      const points = flattened(shape.geometry);
      return [shape.geometry.closed ? { kind: "area", rings: [points] } : { kind: "line", points }];
    }
    case "POINT":
      return [{ kind: "dot", at: [shape.geometry.x, shape.geometry.y] }];
    case "GROUP":
      return shape.geometry.shapes.flatMap(partsOf);
  }
}

export function pointsOf(part: Part): Point[] {
  return part.kind === "area" ? part.rings.flat() : part.kind === "line" ? part.points : [part.at];
}

export const boundsOf = (...shapes: Shape[]) => boundsOfAll(shapes);

/** For more shapes than a call can take as arguments. */
export function boundsOfAll(shapes: Shape[]): Bounds {
  return boundsOfPoints(shapes.flatMap(partsOf).flatMap(pointsOf));
}

/** By the even-odd rule, which copes with holes and with outlines that cross themselves. */
function encloses(edges: [Point, Point][], [x, y]: Point): boolean {
  const crossed = edges.filter(
    ([[ax, ay], [bx, by]]) => ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay),
  );
  return crossed.length % 2 === 1;
}

/** Whether `point` is in the shape, or within `reach` of its outline. */
export function touches(shape: Shape, point: Point, reach: number): boolean {
  return partsOf(shape).some((part) => {
    if (part.kind === "dot") return distance(part.at, point) <= reach * 1.5;
    const edges =
      part.kind === "line"
        ? pairs(part.points, false)
        : part.rings.flatMap((ring) => pairs(ring, true));
    if (part.kind === "area" && encloses(edges, point)) return true;
    return edges.some(([a, b]) => distanceToSegment(point, a, b) <= reach);
  });
}
