// The point tool: one click marks one spot.
import type { Point, Shape } from "../../kit/api/bindings";
import { shapeIcons } from "../../state/annotationIcons";
import type { Tool } from "../tool";

const pointAt = ([x, y]: Point): Shape => ({ type: "POINT", geometry: { x, y } });

export const pointTool: Tool = {
  id: "point",
  key: "M",
  icon: shapeIcons.POINT,
  beginSketch: () => ({ move: ({ at }) => pointAt(at), release: ({ at }) => pointAt(at) }),
  defaultShape: pointAt,
};
