// The actions of one pane. The menus, the command palette, the keys and the buttons all go through it.
import { getContext, setContext } from "svelte";
import { t } from "../messages/t";
import { notices } from "../notices/notices.svelte";
import { isTextField } from "../widgets/focus";
import { isDialogOpen, stepInTopDialog } from "../widgets/openDialog";
import type { Action, ActionId, Actions } from "./action";

/** An annotation's text is undone with the project; any other field has a history of its own. */
function undoesInField(id: ActionId): boolean {
  const field = document.activeElement;
  const isPlainField = field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement;
  if ((id !== "undo" && id !== "redo") || !isPlainField || !isTextField(field)) return false;
  return !field.dataset.body && field.value !== "" && document.execCommand(id);
}

export class ActionSet {
  #byId = new Map<string, Action>();

  constructor(tables: Actions[]) {
    for (const [id, action] of tables.flatMap((table) => Object.entries(table))) {
      if (this.#byId.has(id)) throw new Error(`the action "${id}" is registered twice`);
      this.#byId.set(id, action);
    }
  }

  get(id: ActionId): Action {
    const action = this.#byId.get(id);
    if (!action) throw new Error(`the action "${id}" is not registered`);
    return action;
  }

  labelOf(id: ActionId): string {
    return this.get(id).label?.() ?? t(`action.${id}`);
  }

  isEnabled(id: ActionId): boolean {
    return this.get(id).enabled?.() ?? true;
  }

  mayRun(id: ActionId): boolean {
    return this.isEnabled(id) || this.get(id).runsWhileDisabled === true;
  }

  /** Runs an action, and shows its failure. Behind a dialog only quitting works, and undo is the dialog's. */
  perform(id: ActionId) {
    if (undoesInField(id)) return;
    if (id === "undo" || id === "redo") stepInTopDialog(id);
    if (!this.mayRun(id) || (isDialogOpen() && id !== "quit")) return;
    (async () => this.get(id).run())().catch(notices.fail);
  }
}

/** Makes these the actions of every `ActionButton` inside the calling component. */
export const provideActions = (actions: ActionSet) => setContext(ActionSet, actions);
export const useActions = () => getContext<ActionSet>(ActionSet);
