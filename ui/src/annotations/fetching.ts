import type { AnnotationDelta, CanvasView, Outlines } from "../api/bindings";
import { call } from "../api/call";

const CROWDED = 4000;
/** With two asked for, the backend reads one stretch while the window takes in another. */
const AHEAD = 2;
/** Left for the outlines to be painted in. A frame cannot be waited for: a hidden window has none. */
const PAINTING_MS = 100;

/** All of a canvas's annotations. A crowded one is fetched only for as long as `isWanted`. */
export async function fetchAll(
  { key: canvas, kind, annotations }: CanvasView,
  isWanted: () => boolean,
  preview: (outlines: Outlines[]) => void,
): Promise<AnnotationDelta> {
  if (annotations <= CROWDED) return call("annotations", { canvas, since: null });
  if (kind === "image") {
    const outlines = await call("outlines", { canvas });
    if (isWanted()) preview(outlines);
    await new Promise((resume) => setTimeout(resume, PAINTING_MS));
  }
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
