// Fetches all of a canvas's annotations, in batches if there are a great many.
import type { AnnotationDelta, CanvasView, Outlines } from "../kit/api/bindings";
import { call } from "../kit/api/call";
import { kindOf } from "./canvasKinds";

/** More annotations than this are fetched in batches. */
const MOST_AT_ONCE = 4000;
/** With two asked for, the backend reads one batch while the window takes in another. */
const PARALLEL_REQUESTS = 2;
/** Left for the outlines to be painted in. A frame cannot be waited for: a hidden window has none. */
const PAINTING_MS = 100;

/** All of a canvas's annotations. Batches are fetched only for as long as `isWanted`. */
export async function fetchAnnotations(
  view: CanvasView,
  isWanted: () => boolean,
  preview: (outlines: Outlines[]) => void,
): Promise<AnnotationDelta> {
  const { key: canvas, annotations } = view;
  if (annotations <= MOST_AT_ONCE) return call("annotations", { canvas, since: null });
  if (kindOf(view)?.previewsOutlines) {
    const outlines = await call("outlines", { canvas });
    if (isWanted()) preview(outlines);
    await new Promise((resume) => setTimeout(resume, PAINTING_MS));
  }
  const waiting = (await call("key_ranges", { canvas })).entries();
  const parts: AnnotationDelta[] = [];
  async function fetchInTurn() {
    for (const [index, keys] of waiting)
      if (isWanted()) parts[index] = await call("annotations_among", { canvas, keys });
  }
  await Promise.all(Array.from({ length: PARALLEL_REQUESTS }, fetchInTurn));
  return {
    // The oldest revision, so that the next catch-up also gets what changed between the batches.
    revision: Math.min(...parts.map(({ revision }) => revision)),
    changed: parts.flatMap(({ changed }) => changed),
    removed: [],
  };
}
