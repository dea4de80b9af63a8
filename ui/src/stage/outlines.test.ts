// Searching and drawing the backend's packed outlines.
import { expect, test } from "vitest";
import type { Bounds } from "../kit/geometry/points";
import { PackedOutlines } from "../state/packedOutlines";
import { traceOutlines } from "./outlines";

const [ALL, FIFTH] = [65535, 13107];
const PAGE: Bounds = [0, 0, 500, 100];

/** A line with key 70,000, a note on the page with key 2, and a point with key 3. */
function outlines() {
  const header = new TextEncoder().encode('{"revision":7,"tags":[]}');
  const records = Uint16Array.of(
    ...[4464, 1, 0, 0, 0, ALL, FIFTH, 1, 3, 0, 0, ALL, 0, ALL, FIFTH],
    ...[2, 0, 0, 0, 0, ALL, ALL, 0],
    ...[3, 0, 0, FIFTH, ALL, FIFTH, ALL, 1, 1, FIFTH, ALL],
  );
  const bytes = Uint8Array.of(header.length, 0, 0, 0, ...header, ...new Uint8Array(records.buffer));
  return new PackedOutlines(bytes.buffer, [500, 100]);
}

test("strokes come out as lines and dots in canvas units", () => {
  const drawn: number[][] = [];
  const note = (...place: number[]) => void drawn.push(place.map(Math.round));
  traceOutlines(outlines(), PAGE, 1)({ colour: "", line: note, dot: note });
  expect(drawn).toEqual([
    [0, 0, 500, 0],
    [500, 0, 500, 20],
    [100, 100],
  ]);
});

test("keys are found by place, also beyond the page's edge, until they are dropped", () => {
  const packed = outlines();
  expect(packed.keysIn(PAGE)).toEqual([70_000, 3]);
  expect(packed.keysIn([90, 150, 110, 160])).toEqual([3]);
  expect(packed.keysWithoutShape(9)).toEqual([2]);
  packed.drop(new Set([70_000, 99]));
  expect([packed.count, packed.keysIn(PAGE)]).toEqual([2, [3]]);
});
