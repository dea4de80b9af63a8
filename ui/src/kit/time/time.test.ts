// Writing, reading and comparing times in a recording.
import { expect, test } from "vitest";
import { covers, formatTime, frameAt, lanesFor, parseTime } from "./time";

test("times are written and read back, carrying into the next minute", () => {
  expect([59.9996, 3723.45].map((time) => formatTime(time))).toEqual(["1:00.000", "1:02:03.450"]);
  expect(["1:02:03.450", "83,5", "1:", "-2"].map(parseTime)).toEqual([3723.45, 83.5, null, null]);
});

test("a frame's own time, rounded to the millisecond, is still in that frame", () => {
  const frames = [0, 1, 2, 3].map((index) => 0.066 + (index * 1001) / 30000);
  expect([0, 0.099, 0.098, 9].map((time) => frameAt(frames, time))).toEqual([0, 1, 0, 3]);
});

test("a range covers its first frame and not the one at its end; an instant covers one", () => {
  const shown = (start: number, end: number) =>
    [0, 1, 2].filter((at) => covers({ start, end }, at, at + 1));
  expect([shown(1, 2), shown(1, 1), shown(1.5, 1.5)]).toEqual([[1], [1], [1]]);
});

test("overlapping ranges stack, and a lane is used again once it is free", () => {
  const ranges = [
    [0, 5],
    [1, 2],
    [3, 9],
    [5, 6],
  ].map(([start = 0, end = 0]) => ({ start, end }));
  expect(lanesFor(ranges)).toEqual([0, 1, 1, 0]);
});
