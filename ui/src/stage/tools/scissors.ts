// The scissors: between one click and the next, their line clings to an edge of the picture. A
// stretch is found at the picture's full resolution, unless it is too long for the pixels at hand.
import Scissors from "@lucide/svelte/icons/scissors";
import type { Point, Shape } from "../../kit/api/bindings";
import { distance, inside, simplified } from "../../kit/geometry/points";
import { traceEdge } from "../../kit/pixels/edges";
import { nearestEdge } from "../../kit/pixels/nearestEdge";
import { type Patch, PATCH_REACH } from "../../kit/pixels/patch";
import {
  CLICK_WITHIN,
  CLOSE_WITHIN,
  type Pointer,
  polylineThrough,
  type Sketch,
  type SketchContext,
  type SketchOutcome,
} from "../sketch";
import type { Tool } from "../tool";

/** How far beyond its far end a stretch may wander, as a multiple of its length. */
const WANDER = 1.25;
/** How far the polygon may stray from the edge, in the patch's pixels, or one of the screen's if that is more. */
const SLACK = 2;

/** The points after its start. A promise while it waits for pixels. */
type Stretch = Point[] | Promise<Point[]>;

/** A click that misses an edge by up to this many screen pixels is drawn onto it. */
const NEAR_MISS = 14;

function beginSketch(start: Point, context: SketchContext): Sketch {
  const corners = [start];
  /** Where the outline begins: the first click, once it has been drawn onto its edge. */
  let first = start;
  /** By the corner that each ends at, so that taking a corner back takes its stretch too. */
  const stretches = new Map<Point, Stretch>();
  let around = { corner: start, byUnit: new Map<number, Patch | Promise<Patch>>() };
  let latest: Pointer = { at: start, unit: 1, tilt: 0, constrained: false };
  const last = () => corners.at(-1) ?? start;

  function patchFor(length: number): Patch | Promise<Patch> {
    if (around.corner !== last()) around = { corner: last(), byUnit: new Map() };
    const { byUnit } = around;
    let unit = context.finestUnit;
    while (unit * PATCH_REACH < length * WANDER) unit *= 2;
    const known = byUnit.get(unit);
    if (known) return known;
    const patch = context.pixelsAround(last(), unit);
    byUnit.set(unit, patch);
    // A failure is told when the outline is closed.
    if (patch instanceof Promise)
      patch.then(
        (loaded) => (byUnit.set(unit, loaded), context.redraw()),
        () => {},
      );
    return patch;
  }

  const laid = () => corners.slice(1).map((corner) => stretches.get(corner) ?? [corner]);

  /** Up to the last corner. A stretch that waits for pixels is straight meanwhile. */
  const drawn = () => [
    first,
    ...laid().flatMap((stretch, index) =>
      Array.isArray(stretch) ? stretch : corners.slice(index + 1, index + 2),
    ),
  ];

  const ontoEdge = (patch: Patch, at: Point, unit: number) =>
    inside(nearestEdge(patch, at, NEAR_MISS * unit), context.page);

  function cling(patch: Patch, before: Point[], { at, unit }: Pointer): Point[] {
    if (before.length === 1)
      before[0] = first = first === start ? ontoEdge(patch, start, unit) : first;
    const edge = traceEdge(patch, before.at(-1) ?? first, at, before);
    const points = simplified(edge, Math.max(SLACK * patch.unit, unit));
    return points.slice(1).map((point) => inside(point, context.page));
  }

  /** With Shift it is straight, for where there is no edge to follow. */
  function stretchTo(pointer: Pointer): Stretch {
    if (pointer.constrained) return [pointer.at];
    const [before, patch] = [drawn(), patchFor(distance(last(), pointer.at))];
    const lay = (pixels: Patch) =>
      cling(pixels, before, { ...pointer, at: ontoEdge(pixels, pointer.at, pointer.unit) });
    return patch instanceof Promise ? patch.then(lay) : lay(patch);
  }

  function polygonOf(all: Point[][]): Shape {
    return { type: "POLYGON", geometry: { points: [first, ...all.flat().slice(0, -1)] } };
  }

  function finish(): SketchOutcome {
    if (corners.length < 3) return "more";
    const all = [...laid(), stretchTo({ ...latest, at: first })];
    const ready = all.filter((stretch) => Array.isArray(stretch));
    return ready.length === all.length ? polygonOf(ready) : Promise.all(all).then(polygonOf);
  }

  patchFor(0);
  return {
    corners,
    finish,
    move(pointer) {
      latest = pointer;
      const patch = pointer.constrained ? null : patchFor(distance(last(), pointer.at));
      const before = drawn();
      const live =
        patch && !(patch instanceof Promise) ? cling(patch, before, pointer) : [pointer.at];
      return polylineThrough([...before, ...live]);
    },
    release(pointer) {
      const { at, unit } = (latest = pointer);
      if (distance(at, last()) < CLICK_WITHIN * unit || distance(at, start) < CLOSE_WITHIN * unit)
        return finish();
      const stretch = stretchTo(pointer);
      stretches.set(at, stretch);
      if (stretch instanceof Promise)
        stretch.then(
          (points) => (stretches.set(at, points), context.redraw()),
          () => {},
        );
      corners.push(at);
      return "more";
    },
  };
}

export const scissorsTool: Tool = {
  id: "scissors",
  key: "I",
  icon: Scissors,
  readsPicture: true,
  beginSketch,
};
