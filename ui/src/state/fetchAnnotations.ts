// Fetches all of a canvas's annotations, in batches if there are a great many.
import type { AnnotationView } from "../kit/api/bindings";
import { call } from "../kit/api/call";

/** More annotations than this are fetched in batches. */
export const MOST_AT_ONCE = 4000;
/** With two asked for, the backend reads one batch while the window takes in another. */
const PARALLEL_REQUESTS = 2;

/** Batches are fetched only for as long as `isWanted`. */
export async function fetchAnnotations(
  canvas: number,
  count: number,
  isWanted: () => boolean,
): Promise<{ revision: number; changed: AnnotationView[] }> {
  if (count <= MOST_AT_ONCE) return call("annotations", { canvas, since: null });
  const waiting = (await call("key_ranges", { canvas })).entries();
  const parts: { revision: number; changed: AnnotationView[] }[] = [];
  async function fetchInTurn() {
    for (const [index, keys] of waiting)
      if (isWanted()) parts[index] = await call("annotations_among", { canvas, keys });
  }
  await Promise.all(Array.from({ length: PARALLEL_REQUESTS }, fetchInTurn));
  // With none left, there was no batch to give the revision.
  if (parts.length === 0 && isWanted()) return call("annotations", { canvas, since: null });
  return {
    // The oldest revision, so that the next catch-up also gets what changed between the batches.
    revision: Math.min(...parts.map(({ revision }) => revision)),
    changed: parts.flatMap(({ changed }) => changed),
  };
}
