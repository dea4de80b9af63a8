import { colourOf } from "../tags/colours.svelte";
import type { AnnotationView, Point } from "../api/bindings";
import { partsOf } from "../geometry/outline";
import { type Bounds, boundsOfPoints } from "../geometry/points";
import type { Trace } from "./raster";

/** An annotation as the crowd holds it: ready to be culled and drawn many times over. */
export interface Member {
  view: AnnotationView;
  colour: string;
  bounds: Bounds;
  /** Each is drawn point to point; one of a single point is a dot. */
  strokes: { points: Point[]; closed: boolean }[];
}

export function memberOf(view: AnnotationView): Member {
  const strokes: Member["strokes"] = [];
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

export function traceMembers(members: Member[]): Trace {
  return (pen) => {
    for (const { strokes, colour } of members) {
      pen.colour = colour;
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
