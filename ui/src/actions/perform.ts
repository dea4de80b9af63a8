import { notices } from "../feedback/notices.svelte";
import { isTextField } from "../widgets/focus";
import { isDialogOpen } from "../widgets/openDialog";
import { type ActionId, actions, isEnabled } from "./registry";

/** An annotation's text is undone with the project; any other field has a history of its own. */
function undoesInField(id: ActionId): boolean {
  const field = document.activeElement;
  if ((id !== "undo" && id !== "redo") || !isTextField(field) || field.dataset.body) return false;
  return field.value !== "" && document.execCommand(id);
}

/** Runs an action, and shows its failure. Behind a dialog only quitting works. */
export function perform(id: ActionId) {
  if (undoesInField(id) || !isEnabled(id) || (isDialogOpen() && id !== "quit")) return;
  (async () => actions[id].run())().catch(notices.fail);
}
