// Makes an annotation on the world of a place that was found.
import { call } from "../../kit/api/call";
import { focusEditor } from "../../state/annotating";
import type { Pane } from "../../state/pane.svelte";
import { saveQueue } from "../../state/saveQueue";
import type { FoundPlace } from "./PlaceLookUp.svelte";

export async function pin(pane: Pane, { name, wkt }: FoundPlace) {
  const canvas = pane.canvas?.key;
  if (canvas === undefined) return;
  const bodies = name ? [{ id: crypto.randomUUID(), purpose: "commenting", value: name }] : [];
  const view = await saveQueue.run(() => call("create_annotation", { canvas, place: wkt, bodies }));
  pane.accept(canvas, view);
  pane.filter = "";
  pane.shapesHidden = false;
  pane.select(view.id);
  await focusEditor("text");
}
