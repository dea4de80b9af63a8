// Finding passages and pauses, and moving shapes.
import { expect, test } from "vitest";
import type { Shape } from "../../kit/api/bindings";
import { between, retimed, shapeAt, withFrame } from "./keyFrames";
import { rangeFinder } from "./passages";
import { outside, speechIn } from "./pauses";
import { RowOffsets } from "./rowOffsets";

const ranges = (...pairs: [number, number][]) => pairs.map(([start, end]) => ({ start, end }));
const box = (x: number, w = 10): Shape => ({ type: "RECTANGLE", geometry: { x, y: 0, w, h: 10 } });

function peaksOf(seconds: number, noise: number, ...loud: [number, number][]) {
  const peaks = new Uint8Array(seconds * 100).map((_, at) => noise + (at % 3));
  for (const [start, end] of loud) peaks.fill(200, Math.round(start * 100), Math.round(end * 100));
  return peaks;
}

test("a long passage is still found after shorter ones have begun and ended", () => {
  const find = rangeFinder(ranges([0, 30], [1, 2], [5, 9], [9, 12], [40, 41]));
  expect([3, 9, 35, 40].map(find)).toEqual([[0], [0, 3], [], [4]]);
});

test.each([0, 40])("speech is parted at pauses but not at breaths, over noise of %i", (noise) => {
  const peaks = peaksOf(12, noise, [1, 2], [2.3, 4], [6, 6.05], [8, 9]);
  expect(speechIn(peaks, 0.5)).toEqual(ranges([0.9, 4.1], [7.9, 9.1]));
  expect(speechIn(peaks, 0.2)).toHaveLength(3);
  expect(speechIn(peaksOf(12, noise), 0.5)).toEqual([]);
});

test("speech without a pause is cut where it is quietest", () => {
  const [first, second] = speechIn(peaksOf(40, 0, [1, 13], [13.2, 31]), 0.5);
  expect(first?.end).toBeCloseTo(13.1, 1);
  expect(second).toEqual({ start: first?.end, end: 31.1 });
});

test("nothing is proposed where there is a passage", () => {
  expect(outside(ranges([0, 10], [11, 14], [20, 22]), ranges([2, 4], [9, 13], [19, 30]))).toEqual(
    ranges([0, 2], [4, 9], [13, 14]),
  );
});

test("a shape moves evenly between its key frames, and rests outside them", () => {
  const frames = [
    { time: 1, shape: box(0) },
    { time: 3, shape: box(100, 30) },
  ];
  expect([0, 1.5, 4].map((time) => shapeAt(frames, time))).toEqual([
    box(0),
    box(25, 15),
    box(100, 30),
  ]);
  expect(retimed(frames, { start: 1, end: 2 }).at(-1)).toEqual({ time: 2, shape: box(50, 20) });
  expect(retimed(frames, { start: 5, end: 7 }).at(-1)).toEqual({ time: 7, shape: box(100, 30) });
});

test("a shape that is built differently from the next is moved and stretched towards it", () => {
  const dot: Shape = { type: "ELLIPSE", geometry: { cx: 115, cy: 5, rx: 15, ry: 5 } };
  expect(between(box(0), dot, 0.5)).toEqual(box(50, 20));
});

test("a shape that is moved does not drift back to where it was", () => {
  const still = [0, 1, 2].map((time) => ({ time, shape: box(0) }));
  const frames = withFrame(still, { time: 1, shape: box(50) });
  expect(frames.map(({ shape }) => shape)).toEqual([box(0), box(50), box(50)]);
});

test("measuring a row moves only those after it", () => {
  const offsets = new RowOffsets([10, 10, 10]);
  expect(offsets.setHeight(1, 25)).toBe(15);
  expect([0, 1, 2, 3].map((index) => offsets.topOf(index))).toEqual([0, 10, 35, 45]);
  expect([-5, 34, 35, 99].map((y) => offsets.indexAt(y))).toEqual([0, 1, 2, 2]);
});
