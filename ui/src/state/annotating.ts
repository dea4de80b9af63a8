// Starting an annotation and restoring one, which viewers and features both do.
import type { Shape, TimeRange } from "../kit/api/bindings";
import { call } from "../kit/api/call";
import { focusSoon } from "../kit/widgets/focus";
import { layout } from "./layout.svelte";
import type { Pane } from "./pane.svelte";
import { saveQueue } from "./saveQueue";

/** "text" is the kind of text that was written last: a note, or a transcription. */
export async function focusEditor(field: "text" | "tag") {
  layout.panels.annotationsOpen = true;
  const element = await focusSoon(`[data-field="${field}"]`);
  // A note shown with its formatting has a button in place of a field.
  if (element instanceof HTMLButtonElement) element.click();
}

/** Starts an annotation, with the cursor in its note so that typing can follow drawing at once. */
export function annotate(pane: Pane, shape: Shape | null, time?: TimeRange) {
  pane.begin(shape, (shape && pane.kind?.timeOfNewShape?.(pane)) ?? time);
  pane.shapesHidden = false;
  void focusEditor("text");
}

export async function annotateSvg(pane: Pane, svg: string) {
  if (pane.canvas) annotate(pane, await call("parse_svg", { canvas: pane.canvas.key, svg }));
}

export function restoreFromTrash(ids: string[]) {
  return saveQueue.run(() => call("restore_annotations", { ids }));
}
