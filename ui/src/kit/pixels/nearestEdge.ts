// Draws a click that has just missed an edge onto it.
import type { Point } from "../api/bindings";
import { fromPatch, indexAt, type Patch, toPatch } from "./patch";

/** In the patch's pixels. A click this near a change of colour was meant for it, however faint. */
const MEANT = 3;
const FURTHEST = 40;
/** An edge draws a click only if it is this many times stronger than what is there, and no mere grain. */
const STRONGER = 4;
const GRAIN = 16;

function changeAt(patch: Patch, x: number, y: number): number {
  const between = (a: number, b: number) =>
    [0, 1, 2].reduce(
      (sum, part) => sum + Math.abs((patch.data[a + part] ?? 0) - (patch.data[b + part] ?? 0)),
      0,
    );
  return Math.hypot(
    between(indexAt(patch, x - 1, y), indexAt(patch, x + 1, y)),
    between(indexAt(patch, x, y - 1), indexAt(patch, x, y + 1)),
  );
}

/** `at` itself, unless a clear edge lies within `reach` of it and none under it. In canvas units. */
export function nearestEdge(patch: Patch, at: Point, reach: number): Point {
  const [x, y] = toPatch(patch, at);
  const radius = Math.min(FURTHEST, Math.floor(reach / patch.unit));
  let [here, strongest, best] = [0, 0, at];
  for (let dy = -radius; dy <= radius; dy++) {
    for (let dx = -radius; dx <= radius; dx++) {
      const away = Math.hypot(dx, dy);
      if (away > radius) continue;
      const change = changeAt(patch, x + dx, y + dy) / (1 + away / (radius + 1));
      if (away <= MEANT) here = Math.max(here, change);
      if (change > strongest) [strongest, best] = [change, fromPatch(patch, [x + dx, y + dy])];
    }
  }
  return strongest > STRONGER * here + GRAIN ? best : at;
}
