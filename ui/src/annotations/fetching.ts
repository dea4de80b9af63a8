import type { AnnotationDelta, CanvasView } from "../api/bindings";
import { call } from "../api/call";

const CROWDED = 4000;
/** With two asked for, the backend reads one stretch while the window takes in another. */
const AHEAD = 2;

/** All of a canvas's annotations. A crowded one is fetched only for as long as `isWanted`. */
export async function fetchAll(
  { key: canvas, annotations }: CanvasView,
  isWanted: () => boolean,
): Promise<AnnotationDelta> {
  if (annotations <= CROWDED) return call("annotations", { canvas, since: null });
  const waiting = (await call("stretches", { canvas })).entries();
  const parts: AnnotationDelta[] = [];
  async function fetchInTurn() {
    for (const [index, keys] of waiting)
      if (isWanted()) parts[index] = await call("annotations_among", { canvas, keys });
  }
  await Promise.all(Array.from({ length: AHEAD }, fetchInTurn));
  return {
    // What changed between the stretches is caught up with from the earliest of them.
    revision: Math.min(...parts.map(({ revision }) => revision)),
    changed: parts.flatMap(({ changed }) => changed),
    removed: [],
  };
}
