// The transform that aligns one picture with another.
import { expect, test } from "vitest";
import type { Point } from "../api/bindings";
import { type Affine, affineThrough, applied, inverted } from "./affine";
import { tidy } from "./points";

const through = (map: Affine, ...points: Point[]) =>
  affineThrough(points.map((point) => [point, applied(map, point)]))?.map(tidy);

test("two points find a turn and a scale, and three a skew and a mirror too", () => {
  const [turning, skewing]: [Affine, Affine] = [
    [0, 2, -2, 0, 30, 40],
    [-1, 0.25, 0.5, 3, 7, 8],
  ];
  expect(through(turning, [1, 2], [50, 9])).toEqual(turning);
  expect(through(skewing, [1, 2], [50, 9], [20, 70])).toEqual(skewing);
  expect(applied(inverted(skewing), applied(skewing, [5, 6])).map(tidy)).toEqual([5, 6]);
});

test("points that coincide, or lie nearly on a line, align nothing", () => {
  const same: Affine = [1, 0, 0, 1, 0, 0];
  expect(through(same, [1, 2], [1, 2])).toBeUndefined();
  expect(through(same, [0, 0], [100, 0], [50, 1])).toBeUndefined();
});
