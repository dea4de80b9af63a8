// The right-click menu of annotations, on the stage and in the list alike.
import { openContextMenu } from "../kit/actions/contextMenu";
import { registered } from "./extensions";
import type { Pane } from "./pane.svelte";

/** A right click on an annotation that is not selected selects it first. */
export function openSelectionMenu(event: Event, pane: Pane, clicked?: string) {
  if (clicked !== undefined && !pane.selectedIds.includes(clicked)) pane.select(clicked);
  openContextMenu(event, pane.actions, [
    ["addTag", "editTranscription", "approve", "reject"],
    ["copyShapes", "duplicate", "lock", "hideSelected"],
    ["joinShapes", "subtractShapes", "splitShape", "separateParts"],
    registered("selectionActions").flat(),
    ["delete"],
  ]);
}
