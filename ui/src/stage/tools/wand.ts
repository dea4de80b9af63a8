// The wand: it outlines the patch of colour that is pressed on. A drag sets how unlike a colour may be.
// It begins at the picture's full resolution, and halves that only while the patch outgrows its pixels.
import WandSparkles from "@lucide/svelte/icons/wand-sparkles";
import type { Point, Shape } from "../../kit/api/bindings";
import { boundsOfPoints, clamp, inside, minus, simplifiedRing } from "../../kit/geometry/points";
import { t } from "../../kit/messages/t";
import { colourNear, flood, outlineOf } from "../../kit/pixels/flood";
import { fromPatch, type Patch, toPatch } from "../../kit/pixels/patch";
import type { Pointer, Sketch, SketchContext } from "../sketch";
import type { Tool } from "../tool";

/** Out of 255, for a plain click; and what each screen pixel of a drag to the right adds. */
const TOLERANCE = 32;
const TOLERANCE_PER_PIXEL = 0.4;
/** How far the polygon may stray from the patch, in its pixels. */
const SLACK = 1.5;
const MOST_VERTICES = 80;

function beginSketch(seed: Point, context: SketchContext): Sketch {
  const { page } = context;
  const levels: (Patch | Promise<Patch>)[] = [];
  let colour: number[] | undefined;

  function patchAt(level: number): Patch | Promise<Patch> {
    const known = levels[level];
    if (known) return known;
    const patch = (levels[level] = context.pixelsAround(seed, context.finestUnit * 2 ** level));
    // A failure is told when the pointer is let go.
    if (patch instanceof Promise)
      patch.then(
        (loaded) => ((levels[level] = loaded), context.redraw()),
        () => {},
      );
    return patch;
  }

  /** Whether the outline has run into a side of the patch, where the page goes on. */
  function isCutOff(ring: Point[], patch: Patch): boolean {
    const [left, top, right, bottom] = boundsOfPoints(ring);
    const [start, end] = [patch.origin, fromPatch(patch, [patch.width, patch.height])];
    return (
      (left === 0 && start[0] > page[0]) ||
      (top === 0 && start[1] > page[1]) ||
      (right === patch.width && end[0] < page[2]) ||
      (bottom === patch.height && end[1] < page[3])
    );
  }

  /** The polygon's corners, or the pixels that they wait for. */
  function cornersFor({ at }: Pointer): Point[] | Promise<Patch> {
    const [dragged] = context.offsetToScreen(minus(at, seed));
    const tolerance = clamp(TOLERANCE + dragged * TOLERANCE_PER_PIXEL, 1, 255);
    for (let level = 0; ; level++) {
      const patch = patchAt(level);
      if (patch instanceof Promise) return patch;
      const start = toPatch(patch, seed);
      colour ??= colourNear(patch, start);
      const ring = outlineOf(flood(patch, start, colour, tolerance), patch.width);
      if (!isCutOff(ring, patch))
        return simplifiedRing(ring, SLACK, MOST_VERTICES).map((corner) =>
          inside(fromPatch(patch, corner), page),
        );
    }
  }

  let shown: Shape = { type: "POINT", geometry: { x: seed[0], y: seed[1] } };
  function release(pointer: Pointer): Shape | Promise<Shape> {
    const points = cornersFor(pointer);
    if (points instanceof Promise) return points.then(() => release(pointer));
    if (points.length < 3) return Promise.reject(new Error(t("wand.nothing")));
    return { type: "POLYGON", geometry: { points } };
  }
  patchAt(0);
  return {
    release,
    move(pointer) {
      const points = cornersFor(pointer);
      if (!(points instanceof Promise) && points.length > 2)
        shown = { type: "POLYGON", geometry: { points } };
      return shown;
    },
  };
}

export const wandTool: Tool = {
  id: "wand",
  key: "W",
  icon: WandSparkles,
  readsPicture: true,
  beginSketch,
};
