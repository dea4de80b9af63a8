// Moves, stretches and snaps shapes, and cuts holes in them.
import type { Point, Polygon, Rectangle, Shape, Vertex } from "../api/bindings";
import { boundsOf, centreOf, partsOf, touches } from "./outline";
import { type Bounds, clamp, plus, tidy } from "./points";

type Mapping = (point: Point) => Point;

/** An upright rectangle lies on whole pixels, as `xywh` wants; none is thinner than one. */
export function snapped({ x, y, w, h, rot }: Rectangle): Rectangle {
  if (rot) return { x: tidy(x), y: tidy(y), w: Math.max(1, tidy(w)), h: Math.max(1, tidy(h)), rot };
  const [left, top] = [Math.round(x) + 0, Math.round(y) + 0];
  return {
    x: left,
    y: top,
    w: Math.max(1, Math.round(x + w) - left),
    h: Math.max(1, Math.round(y + h) - top),
  };
}

export function mapVertex(vertex: Vertex, map: Mapping): Vertex {
  return {
    type: vertex.type,
    point: map(vertex.point),
    ...(vertex.inHandle && { inHandle: map(vertex.inHandle) }),
    ...(vertex.outHandle && { outHandle: map(vertex.outHandle) }),
  };
}

/** Sends a shape's points through `map`, and multiplies sizes that are not points by `scale`. */
function mapped(shape: Shape, map: Mapping, scale: Point): Shape {
  const ring = ({ points }: Polygon): Polygon => ({ points: points.map(map) });
  switch (shape.type) {
    case "RECTANGLE": {
      const [cx, cy] = map(centreOf(shape.geometry));
      const [w, h] = [shape.geometry.w * scale[0], shape.geometry.h * scale[1]];
      const geometry = { ...shape.geometry, x: tidy(cx - w / 2), y: tidy(cy - h / 2), w, h };
      return { ...shape, geometry };
    }
    case "ELLIPSE": {
      const [cx, cy] = map([shape.geometry.cx, shape.geometry.cy]);
      const [rx, ry] = [shape.geometry.rx * scale[0], shape.geometry.ry * scale[1]];
      return { ...shape, geometry: { cx, cy, rx, ry } };
    }
    case "POLYGON":
      return { ...shape, geometry: ring(shape.geometry) };
    case "MULTIPOLYGON": {
      const polygons = shape.geometry.polygons.map(({ rings }) => ({ rings: rings.map(ring) }));
      return { ...shape, geometry: { polygons } };
    }
    case "LINE": {
      const [from, to] = shape.geometry.points;
      return { ...shape, geometry: { points: [map(from), map(to)] } };
    }
    case "POLYLINE": {
      const points = shape.geometry.points.map((vertex) => mapVertex(vertex, map));
      return { ...shape, geometry: { ...shape.geometry, points } };
    }
    case "POINT": {
      const [x, y] = map([shape.geometry.x, shape.geometry.y]);
      return { ...shape, geometry: { x, y } };
    }
    case "GROUP": {
      const shapes = shape.geometry.shapes.map((member) => mapped(member, map, scale));
      return { ...shape, geometry: { shapes } };
    }
  }
}

/** As much of `offset`, in whole pixels, as takes the shape no further out of `page` than it is. */
export function offsetWithin(shape: Shape | Bounds, offset: Point, page: Bounds): Point {
  const [left, top, right, bottom] = Array.isArray(shape) ? shape : boundsOf(shape);
  const limit = (by: number, back: number, on: number) =>
    clamp(Math.round(by), Math.min(0, Math.ceil(back)), Math.max(0, Math.floor(on))) + 0;
  return [
    limit(offset[0], page[0] - left, page[2] - right),
    limit(offset[1], page[1] - top, page[3] - bottom),
  ];
}

export function moved(shape: Shape, offset: Point): Shape {
  // Adding leaves noise in the last digits, which would otherwise reach exports.
  const denoise = (value: number) => Number(value.toPrecision(13));
  const map: Mapping = (point) => {
    const [x, y] = plus(point, offset);
    return [denoise(x), denoise(y)];
  };
  return mapped(shape, map, [1, 1]);
}

/** The shape stretched about `anchor`. */
export function stretched(shape: Shape, anchor: Point, scale: Point): Shape {
  const map: Mapping = ([x, y]) => [
    tidy(anchor[0] + (x - anchor[0]) * scale[0]),
    tidy(anchor[1] + (y - anchor[1]) * scale[1]),
  ];
  return mapped(shape, map, scale);
}

/** The shape made wider and taller by `growth`, with its top left corner in place. */
export function grown(shape: Shape, [wider, taller]: Point): Shape {
  if (shape.type === "RECTANGLE") {
    const { w, h } = shape.geometry;
    return { ...shape, geometry: snapped({ ...shape.geometry, w: w + wider, h: h + taller }) };
  }
  const [left, top, right, bottom] = boundsOf(shape);
  const factor = (size: number, by: number) => (size > 0 ? Math.max(1, size + by) / size : 1);
  return stretched(shape, [left, top], [factor(right - left, wider), factor(bottom - top, taller)]);
}

/** An area with another cut out of it. A hole that lies in none of its parts becomes a part. */
export function withHole(shape: Shape, hole: Shape): Shape {
  const polygonsOf = (area: Shape) =>
    partsOf(area).flatMap((part) =>
      part.kind === "area" ? [{ rings: part.rings.map((points) => ({ points })) }] : [],
    );
  const polygons = polygonsOf(shape);
  for (const cut of polygonsOf(hole)) {
    const corners = cut.rings.flatMap(({ points }) => points);
    const around = polygons.find((polygon) =>
      corners.some((corner) =>
        touches({ type: "MULTIPOLYGON", geometry: { polygons: [polygon] } }, corner, 0),
      ),
    );
    if (around) around.rings.push(...cut.rings);
    else polygons.push(cut);
  }
  return { type: "MULTIPOLYGON", geometry: { polygons } };
}
