// The ellipse tool: a drag gives the box that the ellipse fills.
import { ellipseIn } from "../../kit/geometry/handles";
import { shapeIcons } from "../../state/annotationIcons";
import { boxAround, boxFrom, dragSketch } from "../sketch";
import type { Tool } from "../tool";

export const ellipseTool: Tool = {
  id: "ellipse",
  key: "E",
  icon: shapeIcons.ELLIPSE,
  beginSketch: (start) => dragSketch(start, (pointer) => ellipseIn(boxFrom(start, pointer, 0))),
  defaultShape: (centre, radius) => ellipseIn(boxAround(centre, radius)),
};
