// Lengths where a pixel is not square.
import { expect, test } from "vitest";
import { polylineThrough } from "../../stage/sketch";
import { lengthOf, sizeOf, tenths } from "./lengths";

test("each axis has its own scale, as on a fax", () => {
  expect(
    lengthOf(
      polylineThrough([
        [0, 0],
        [30, 20],
        [30, 30],
      ]),
      [0.1, 0.2],
    ),
  ).toBeCloseTo(7);
  const upright = { x: 0, y: 0, w: 100, h: 10, rot: Math.PI / 2 };
  expect(sizeOf({ type: "RECTANGLE", geometry: upright }, [0.1, 0.2]).map(tenths)).toEqual([20, 1]);
});
