// The line tool: a drag draws one stretch, and clicks a route. With Shift, a stretch is level, upright or diagonal.
import type { Point, Shape } from "../../kit/api/bindings";
import { distance, minus, plus } from "../../kit/geometry/points";
import { shapeIcons } from "../../state/annotationIcons";
import {
  CLICK_WITHIN,
  type Pointer,
  polylineThrough,
  type Sketch,
  type SketchOutcome,
} from "../sketch";
import type { Tool } from "../tool";

function endFrom(start: Point, { at, constrained }: Pointer): Point {
  if (!constrained) return at;
  const [dx, dy] = minus(at, start);
  const side = Math.min(Math.abs(dx), Math.abs(dy));
  const diagonal = side * 2 > Math.max(Math.abs(dx), Math.abs(dy));
  if (diagonal) return plus(start, [Math.sign(dx) * side, Math.sign(dy) * side]);
  return Math.abs(dx) > Math.abs(dy) ? [at[0], start[1]] : [start[0], at[1]];
}

function lineThrough(points: Point[]): Shape {
  const [from, to] = points;
  return from && to && points.length === 2
    ? { type: "LINE", geometry: { points: [from, to] } }
    : polylineThrough(points);
}

function beginSketch(start: Point): Sketch {
  const corners = [start];
  let clicked: { at: Point; corner: Point } | undefined;
  const last = () => corners.at(-1) ?? start;
  const finish = (): SketchOutcome => (corners.length < 2 ? "more" : lineThrough(corners));
  return {
    corners,
    finish,
    move: (pointer) => lineThrough([...corners, endFrom(last(), pointer)]),
    release(pointer) {
      const [end, isFirst] = [endFrom(last(), pointer), !clicked];
      const isApart = (a: Point, b: Point) => distance(a, b) >= CLICK_WITHIN * pointer.unit;
      // With Shift, the last corner need not be where the last click was.
      const isRepeat = clicked?.corner === last() && !isApart(pointer.at, clicked.at);
      const hasMoved = !isRepeat && isApart(end, last());
      if (hasMoved) corners.push(end);
      clicked = { at: pointer.at, corner: last() };
      // A first press that moved was a drag. Later, one that did not is the second of a double click.
      return hasMoved === isFirst ? finish() : "more";
    },
  };
}

export const lineTool = {
  id: "line",
  key: "L",
  icon: shapeIcons.LINE,
  beginSketch,
  defaultShape: ([x, y], radius) => ({
    type: "LINE",
    geometry: {
      points: [
        [x - radius, y],
        [x + radius, y],
      ],
    },
  }),
} satisfies Tool;
