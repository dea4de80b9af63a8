// The line tool tells a drag from a route of clicks.
import { expect, test } from "vitest";
import type { Point } from "../../kit/api/bindings";
import { polylineThrough } from "../sketch";
import { lineTool } from "./line";

const at = (x: number, y: number, constrained = false) => ({
  at: [x, y] as Point,
  unit: 1,
  tilt: 0,
  constrained,
});

test("a drag is one line", () => {
  expect(lineTool.beginSketch([0, 0]).release(at(50, 9))).toEqual({
    type: "LINE",
    geometry: {
      points: [
        [0, 0],
        [50, 9],
      ],
    },
  });
});

test("a single point is no route", () => {
  const sketch = lineTool.beginSketch([0, 0]);
  expect([sketch.release(at(0, 0)), sketch.release(at(1, 0)), sketch.finish?.()]).toEqual([
    "more",
    "more",
    "more",
  ]);
});

test("a double click ends a route, even where Shift has moved its last corner", () => {
  const sketch = lineTool.beginSketch([0, 0]);
  for (const click of [at(0, 0), at(50, 9), at(60, 90, true)])
    expect(sketch.release(click)).toBe("more");
  expect(sketch.release(at(60, 90, true))).toEqual(
    polylineThrough([
      [0, 0],
      [50, 9],
      [50, 90],
    ]),
  );
});
