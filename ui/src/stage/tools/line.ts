// The line tool. With Shift, a line is level, upright or diagonal.
import type { Point, Shape } from "../../kit/api/bindings";
import { minus, plus } from "../../kit/geometry/points";
import { shapeIcons } from "../../state/annotationIcons";
import { dragSketch, type Pointer } from "../sketch";
import type { Tool } from "../tool";

function lineFrom(start: Point, { at, constrained }: Pointer): Shape {
  let end = at;
  if (constrained) {
    const [dx, dy] = minus(at, start);
    const side = Math.min(Math.abs(dx), Math.abs(dy));
    const diagonal = side * 2 > Math.max(Math.abs(dx), Math.abs(dy));
    if (diagonal) end = plus(start, [Math.sign(dx) * side, Math.sign(dy) * side]);
    else end = Math.abs(dx) > Math.abs(dy) ? [at[0], start[1]] : [start[0], at[1]];
  }
  return { type: "LINE", geometry: { points: [start, end] } };
}

export const lineTool: Tool = {
  id: "line",
  key: "L",
  icon: shapeIcons.LINE,
  beginSketch: (start) => dragSketch(start, (pointer) => lineFrom(start, pointer)),
  defaultShape: ([x, y], radius) => ({
    type: "LINE",
    geometry: {
      points: [
        [x - radius, y],
        [x + radius, y],
      ],
    },
  }),
};
