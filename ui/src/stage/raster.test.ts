// Drawing hairlines straight into pixels.
import { expect, test } from "vitest";
import { Raster } from "./raster";

function drawn(...ends: [number, number, number, number]): string[] {
  const raster = new Raster(4, 3);
  raster.line(...ends, 1);
  return [0, 4, 8].map((at) => raster.pixels.slice(at, at + 4).join(""));
}

test("a line is drawn without gaps, in either direction", () => {
  expect(drawn(0.5, 0.5, 2.5, 2.5)).toEqual(["1000", "0100", "0010"]);
  expect(drawn(3.5, 1.5, 0.5, 1.5)).toEqual(["0000", "1111", "0000"]);
});

test("a line from far outside is clipped, and does not wrap round", () => {
  expect(drawn(1e12, 2.5, -1e12, 2.5)).toEqual(["0000", "0000", "1111"]);
  expect(drawn(4.5, -9, 4.5, 9)).toEqual(["0000", "0000", "0000"]);
});
