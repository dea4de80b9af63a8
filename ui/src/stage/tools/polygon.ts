// The polygon tool: a click for each corner.
import type { Point } from "../../kit/api/bindings";
import { distance } from "../../kit/geometry/points";
import { shapeIcons } from "../../state/annotationIcons";
import {
  CLICK_WITHIN,
  CLOSE_WITHIN,
  diamondAround,
  polylineThrough,
  type Sketch,
  type SketchOutcome,
} from "../sketch";
import type { Tool } from "../tool";

function beginSketch(start: Point): Sketch {
  const corners = [start];
  const finish = (): SketchOutcome =>
    corners.length < 3 ? "more" : { type: "POLYGON", geometry: { points: [...corners] } };
  return {
    corners,
    finish,
    move: ({ at }) => polylineThrough([...corners, at], corners.length > 1),
    release({ at, unit }) {
      // A click on the first corner closes the outline, as does a second click on the last.
      const again = distance(at, corners.at(-1) ?? start) < CLICK_WITHIN * unit;
      if (again || distance(at, start) < CLOSE_WITHIN * unit) return finish();
      corners.push(at);
      return "more";
    },
  };
}

export const polygonTool: Tool = {
  id: "polygon",
  key: "P",
  icon: shapeIcons.POLYGON,
  beginSketch,
  defaultShape: (centre, radius) => ({
    type: "POLYGON",
    geometry: { points: diamondAround(centre, radius) },
  }),
};
