// Draws the packed outlines of a crowded page.
import type { Bounds } from "../kit/geometry/points";
import {
  BOX,
  type PackedOutlines,
  STROKE_COUNT,
  STROKES,
  TAG,
  WHOLE_SIDE,
} from "../state/packedOutlines";
import { colourOf } from "../state/tagColours.svelte";
import type { Trace } from "./raster";

/** Those in `bounds`. `unit` is the size of a pixel on the canvas. */
export function traceOutlines(outlines: PackedOutlines, bounds: Bounds, unit: number): Trace {
  const { numbers, size } = outlines;
  const colours = [undefined, ...outlines.tags].map(colourOf);
  const [across, down] = [size[0] / WHOLE_SIDE, size[1] / WHOLE_SIDE];
  const x = (at: number) => (numbers[at] ?? 0) * across;
  const y = (at: number) => (numbers[at + 1] ?? 0) * down;
  /** A shape smaller than this shows no form, and one stroke does for it. */
  const speck = 2 * unit;
  return (pen) => {
    const records = outlines.recordsIn(bounds);
    let tag = -1;
    for (let index = 0; index < records.length; index++) {
      const start = records[index] ?? 0;
      if (numbers[start + TAG] !== tag)
        pen.colour = colours[(tag = numbers[start + TAG] ?? 0)] ?? "";
      const [box, isDot] = [start + BOX, numbers[start + STROKES] === 1];
      if (!isDot && x(box + 2) - x(box) < speck && y(box + 2) - y(box) < speck) {
        pen.line(x(box), y(box), x(box + 2), y(box + 2));
        continue;
      }
      let stroke = start + STROKES;
      for (let left = numbers[start + STROKE_COUNT] ?? 0; left > 0; left--) {
        const last = stroke + 2 * (numbers[stroke] ?? 0) - 1;
        if (last === stroke + 1) pen.dot(x(last), y(last));
        for (let at = stroke + 1; at < last; at += 2) pen.line(x(at), y(at), x(at + 2), y(at + 2));
        stroke = last + 2;
      }
    }
  };
}
