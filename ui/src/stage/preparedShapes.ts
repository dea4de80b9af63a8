// Annotations in the form that the shape layer keeps them.
import type { AnnotationView, Point } from "../kit/api/bindings";
import { partsOf } from "../kit/geometry/outline";
import { type Bounds, boundsOfPoints } from "../kit/geometry/points";
import { colourOf } from "../state/tagColours.svelte";
import type { Trace } from "./raster";

/** An annotation's shapes, flattened once so that they can be culled and drawn many times over. */
export interface PreparedShapes {
  view: AnnotationView;
  colour: string;
  bounds: Bounds;
  /** Each is drawn point to point; one of a single point is a dot. */
  strokes: { points: Point[]; closed: boolean }[];
}

export function prepareShapes(view: AnnotationView): PreparedShapes {
  const strokes: PreparedShapes["strokes"] = [];
  for (const { shape } of view.regions) {
    for (const part of partsOf(shape)) {
      if (part.kind === "area")
        for (const points of part.rings) strokes.push({ points, closed: true });
      else strokes.push({ points: part.kind === "line" ? part.points : [part.at], closed: false });
    }
  }
  const [only] = strokes;
  const points = only && strokes.length === 1 ? only.points : strokes.flatMap((one) => one.points);
  return { view, colour: colourOf(view.tags[0]), bounds: boundsOfPoints(points), strokes };
}

export function traceShapes(all: PreparedShapes[], oneColour?: string): Trace {
  return (pen) => {
    for (const { strokes, colour } of all) {
      pen.colour = oneColour ?? colour;
      for (const { points, closed } of strokes) {
        let from = points[closed ? points.length - 1 : 0];
        if (from && points.length === 1) pen.dot(from[0], from[1]);
        else if (from) {
          for (const to of points) {
            pen.line(from[0], from[1], to[0], to[1]);
            from = to;
          }
        }
      }
    }
  };
}

export const overlaps = (a: Bounds, b: Bounds) =>
  a[0] <= b[2] && a[2] >= b[0] && a[1] <= b[3] && a[3] >= b[1];
