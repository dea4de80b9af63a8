// Selecting words by place, by a stretch of text and by a search's hit.
import { expect, test } from "vitest";
import type { LineView, TextHit } from "../../kit/api/bindings";
import {
  type Box,
  boundsOfBox,
  cornersOfBounds,
  quoteOf,
  rangeOfStretch,
  rangesBetween,
  rangesOfHit,
  wordNear,
} from "./words";

function line(number: number, text: string): LineView {
  const [all, y] = [text.split(" "), number * 20];
  const xywh: Box = [0, y, all.length * 50, 15];
  return {
    id: `line-1-${number}`,
    number,
    text,
    xywh,
    outline: cornersOfBounds(boundsOfBox(xywh)),
    words: all.map((word, index) => ({ text: word, xywh: [index * 50, y, 45, 15] })),
    isEstimated: false,
    isRightToLeft: false,
    block: 0,
    state: "imported",
  };
}

const lines = [line(1, "the old mea-"), line(2, "dow lies"), line(3, "by the mill")];

test("a drag selects in reading order, in either direction", () => {
  const forwards = rangesBetween(lines, [0, 1], [2, 0]);
  expect(quoteOf(lines, forwards)).toBe("old mea-\ndow lies\nby");
  expect(rangesBetween(lines, [2, 0], [0, 1])).toEqual(forwards);
});

test("beside a short line, its own last word is the nearest", () => {
  expect(wordNear(lines, [125, 47])).toEqual([1, 1]);
  expect(wordNear(lines, [500, 500], 10)).toBeNull();
});

test("a stretch of text takes the whole of each word that it touches", () => {
  expect(rangeOfStretch(3, "by the mill", 4, 8)).toEqual({ line: 3, first: 1, last: 2 });
  expect(rangeOfStretch(3, "by the mill", 2, 7)).toEqual({ line: 3, first: 1, last: 1 });
  expect(rangeOfStretch(3, "by the mill", 4, 4)).toBeNull();
});

test("a hit on a broken word takes both its halves", () => {
  const hit: TextHit = {
    canvas: "",
    canvasKey: 1,
    canvasLabel: "",
    line: "line-1-1",
    number: 1,
    text: "the old mea-",
    state: "imported",
    xywh: [100, 20, 45, 15],
    words: [2],
    boxes: [
      [100, 20, 45, 15],
      [0, 40, 45, 15],
    ],
  };
  expect(quoteOf(lines, rangesOfHit(lines, hit))).toBe("mea-\ndow");
});
