// Unpacking the backend's outlines.
import { expect, test } from "vitest";
import { traceOutlines } from "./outlines";

test("packed strokes come out as lines and dots in canvas units", () => {
  const numbers = Uint16Array.of(3, 0, 0, 65535, 0, 65535, 13107, 1, 13107, 65535);
  const strokes = btoa(String.fromCharCode(...new Uint8Array(numbers.buffer)));
  const drawn: number[][] = [];
  const note = (...place: number[]) => void drawn.push(place);
  traceOutlines([{ tag: null, strokes }], [500, 100])({ colour: "", line: note, dot: note });
  expect(drawn).toEqual([
    [0, 0, 500, 0],
    [500, 0, 500, 20],
    [100, 100],
  ]);
});
