// Finds lines and words by their place, and works with ranges of words.
import type { LineView, Point, TextHit, WordRange } from "../../kit/api/bindings";
import { touches } from "../../kit/geometry/outline";
import { type Bounds, boundsOfPoints } from "../../kit/geometry/points";

export type Box = [x: number, y: number, w: number, h: number];
/** The index of a line on its page, and of a word in that line. */
export type WordPlace = [line: number, word: number];

/** A word that was read with less confidence is marked as doubtful. */
const SURE_FROM = 0.75;

export const wordsOf = (text: string) => text.match(/\S+/g) ?? [];

export const doubtfulWords = (line: LineView) =>
  line.words.filter(({ confidence = 1 }) => confidence < SURE_FROM);

export const cornersOfBounds = ([left, top, right, bottom]: Bounds): Point[] => [
  [left, top],
  [right, top],
  [right, bottom],
  [left, bottom],
];

export const boundsOfBox = ([x, y, w, h]: Box): Bounds => [x, y, x + w, y + h];

function gapTo([x, y, w, h]: Box, point: Point): number {
  const [across, down] = [
    Math.max(x - point[0], 0, point[0] - x - w),
    Math.max(y - point[1], 0, point[1] - y - h),
  ];
  // Beside a line's end, that line is meant and not a longer one above it.
  return Math.hypot(across / 4, down);
}

const offCentre = ([, y, , h]: Box, point: Point) => Math.abs(y + h / 2 - point[1]);

/** Where outlines overlap, the line whose middle is nearest. */
export function lineAt(lines: LineView[], point: Point): LineView | undefined {
  const here = lines.flatMap((line) => {
    if (!line.xywh || gapTo(line.xywh, point) > 0) return [];
    const isInside = touches({ type: "POLYGON", geometry: { points: line.outline } }, point, 0);
    return isInside ? [{ line, off: offCentre(line.xywh, point) }] : [];
  });
  return here.sort((a, b) => a.off - b.off)[0]?.line;
}

/** The word nearest to a point, unless it is further off than `reach`. */
export function wordNear(lines: LineView[], point: Point, reach = Infinity): WordPlace | null {
  const under = lineAt(lines, point);
  let [nearest, least]: [WordPlace | null, number] = [null, under ? Infinity : reach];
  for (const [index, line] of lines.entries()) {
    if (under && line !== under) continue;
    for (const [word, { xywh }] of line.words.entries()) {
      const gap = gapTo(xywh, point);
      if (gap < least) [nearest, least] = [[index, word], gap];
    }
  }
  return nearest;
}

/** All the words from one to another in reading order, whichever comes first. */
export function rangesBetween(lines: LineView[], a: WordPlace, b: WordPlace): WordRange[] {
  const [from, to] = (a[0] - b[0] || a[1] - b[1]) <= 0 ? [a, b] : [b, a];
  return lines
    .slice(from[0], to[0] + 1)
    .map(({ number, text }, index, all) => ({
      line: number,
      first: index === 0 ? from[1] : 0,
      last: index === all.length - 1 ? to[1] : wordsOf(text).length - 1,
    }))
    .filter(({ first, last }) => first <= last);
}

/** The words that a stretch of a line's text touches. */
export function rangeOfStretch(line: number, text: string, start: number, end: number) {
  const count = wordsOf(text.slice(start, end)).length;
  const last = wordsOf(text.slice(0, end)).length - 1;
  return count > 0 ? { line, first: last - count + 1, last } : null;
}

/** The hit's words, with those in the next lines where the match runs on. */
export function rangesOfHit(lines: LineView[], { number, words, boxes }: TextHit): WordRange[] {
  const index = lines.findIndex((line) => line.number === number);
  const ranges: WordRange[] = [];
  function add(line: number, word: number) {
    const before = ranges.at(-1);
    if (before?.line === line && before.last === word - 1) before.last = word;
    else ranges.push({ line, first: word, last: word });
  }
  if (index < 0) return ranges;
  for (const word of words) if (word < wordsOf(lines[index]?.text ?? "").length) add(number, word);
  const isMatched = (xywh: Box) =>
    boxes.some((box) => box.every((value, side) => Math.abs(value - (xywh[side] ?? 0)) < 0.5));
  for (const line of lines.slice(index + 1, index + 3))
    line.words.forEach(({ xywh }, word) => isMatched(xywh) && add(line.number, word));
  return ranges;
}

function withLines(lines: LineView[], ranges: WordRange[]) {
  const byNumber = new Map(lines.map((line) => [line.number, line]));
  return ranges.map((range) => ({ ...range, view: byNumber.get(range.line) }));
}

/** The words as text, with the page's line breaks. */
export function quoteOf(lines: LineView[], ranges: WordRange[]): string {
  return withLines(lines, ranges)
    .map(({ view, line, first, last }, index) => {
      const gap = index === 0 ? "" : ranges[index - 1]?.line === line ? " " : "\n";
      const words = wordsOf(view?.text ?? "").slice(first, last + 1);
      return gap + words.join(" ");
    })
    .join("");
}

/** One for each range that has a place. */
export function boundsOfRanges(lines: LineView[], ranges: WordRange[]): Bounds[] {
  return withLines(lines, ranges).flatMap(({ view, first, last }) => {
    const words = view?.words.slice(first, last + 1) ?? [];
    const corners = words.flatMap(({ xywh }) => cornersOfBounds(boundsOfBox(xywh)));
    return corners.length > 0 ? [boundsOfPoints(corners)] : [];
  });
}
