// Draws the packed outlines that the backend sends ahead of a great many annotations.
import type { Outlines, Point } from "../kit/api/bindings";
import { bytesOf } from "../kit/api/bytes";
import { colourOf } from "../state/tagColours.svelte";
import type { Trace } from "./raster";

const WHOLE_SIDE = 0xffff;

export function traceOutlines(outlines: Outlines[], [width, height]: Point): Trace {
  const groups = outlines.map(({ tag, strokes }) => ({
    colour: colourOf(tag ?? undefined),
    numbers: new Uint16Array(bytesOf(strokes).buffer),
  }));
  return (pen) => {
    for (const { colour, numbers } of groups) {
      const x = (at: number) => ((numbers[at] ?? 0) * width) / WHOLE_SIDE;
      const y = (at: number) => ((numbers[at + 1] ?? 0) * height) / WHOLE_SIDE;
      pen.colour = colour;
      for (let start = 0; start < numbers.length;) {
        const last = start + 2 * (numbers[start] ?? 0) - 1;
        if (last === start + 1) pen.dot(x(last), y(last));
        for (let at = start + 1; at < last; at += 2) pen.line(x(at), y(at), x(at + 2), y(at + 2));
        start = last + 2;
      }
    }
  };
}
