// The freehand tool: it follows a drag, and closes the outline if that ends where it began.
import type { Point } from "../../kit/api/bindings";
import { distance, simplified } from "../../kit/geometry/points";
import { shapeIcons } from "../../state/annotationIcons";
import { CLICK_WITHIN, CLOSE_WITHIN, diamondAround, polylineThrough, type Sketch } from "../sketch";
import type { Tool } from "../tool";

/** How far the stored line may stray from the drag, in screen pixels. */
const TOLERANCE = 0.75;

function beginSketch(start: Point): Sketch {
  const trail = [start];
  return {
    move({ at }) {
      trail.push(at);
      return polylineThrough(trail);
    },
    release({ at, unit }) {
      const points = simplified([...trail, at], TOLERANCE * unit);
      if (points.every((point) => distance(point, start) < CLICK_WITHIN * unit)) return "click";
      const closed = points.length > 3 && distance(at, start) < CLOSE_WITHIN * unit;
      return polylineThrough(closed ? points.slice(0, -1) : points, closed);
    },
  };
}

export const freehandTool: Tool = {
  id: "freehand",
  key: "F",
  icon: shapeIcons.POLYLINE,
  beginSketch,
  defaultShape: (centre, radius) => polylineThrough(diamondAround(centre, radius)),
};
