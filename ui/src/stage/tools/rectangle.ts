// The rectangle tool. A rectangle is drawn upright on the screen, however the view is turned.
import { snapped } from "../../kit/geometry/transform";
import { shapeIcons } from "../../state/annotationIcons";
import { boxAround, boxFrom, dragSketch } from "../sketch";
import type { Tool } from "../tool";

export const rectangleTool: Tool = {
  id: "rectangle",
  key: "R",
  icon: shapeIcons.RECTANGLE,
  beginSketch: (start) =>
    dragSketch(start, (pointer) => ({
      type: "RECTANGLE",
      geometry: snapped(boxFrom(start, pointer, pointer.tilt)),
    })),
  defaultShape: (centre, radius) => ({ type: "RECTANGLE", geometry: boxAround(centre, radius) }),
};
