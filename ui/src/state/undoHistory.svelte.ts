// What undo and redo would do next, and the doing of it.
import type { UndoState } from "../kit/api/bindings";
import { call, unlessNotFound } from "../kit/api/call";
import { oneAtATime } from "../kit/api/oneAtATime";
import { t } from "../kit/messages/t";
import { notices } from "../kit/notices/notices.svelte";
import { library } from "./library.svelte";
import { openCanvas } from "./navigation";
import type { Pane } from "./pane.svelte";
import { panes } from "./panes.svelte";
import { saveQueue } from "./saveQueue";

class UndoHistory {
  next = $state.raw<UndoState>({ undo: null, redo: null });

  /** The steps that have been asked for, and whose outcome is not on screen yet. */
  #underWay = $state(0);
  #waiting: (() => void)[] = [];
  #selectedLast: string | null = null;

  refresh = oneAtATime(async () => {
    this.next = await call("undo_state", {});
  });

  get isStepping(): boolean {
    return this.#underWay > 0;
  }

  /** For an edit that starts from what is on screen, and would otherwise bring back what was undone. */
  whenShown(edit: () => void) {
    if (this.isStepping) this.#waiting.push(edit);
    else edit();
  }

  /** Undoes or redoes one change, and goes to where it was made unless a pane shows that already. */
  step(active: Pane, direction: "undo" | "redo") {
    const take = () => {
      this.#underWay += 1;
      this.#take(active, direction)
        .catch(notices.fail)
        .finally(() => {
          this.#underWay -= 1;
          while (!this.isStepping && this.#waiting.length > 0) this.#waiting.shift()?.();
        });
    };
    if (this.#waiting.length > 0) this.#waiting.push(take);
    else take();
  }

  async #take(active: Pane, direction: "undo" | "redo") {
    const selected = new Set(panes.all.flatMap(({ selectedIds }) => selectedIds));
    const undone = await saveQueue.runIfAllSaved(() => call(direction, {}));
    await this.refresh();
    if (!undone) return;
    if (undone.skipped > 0) {
      const message = direction === "undo" ? "history.partlyUndone" : "history.partlyRedone";
      notices.fail(t(message, { count: undone.skipped }));
    }
    const pane =
      [active, ...panes.all].find(({ canvas }) => canvas?.key === undone.canvas) ?? active;
    if (undone.canvas !== null && undone.canvas !== pane.canvas?.key) {
      await library.refresh();
      // Undoing an import can take away the very page that it was made on.
      await unlessNotFound(openCanvas(pane, undone.canvas));
    }
    await pane.catchUp();
    // What the person has selected in the meantime stays selected.
    const hasMovedOn = pane.selectedIds.some(
      (id) => !selected.has(id) && id !== this.#selectedLast,
    );
    if (undone.annotation !== null && !hasMovedOn)
      pane.select((this.#selectedLast = undone.annotation));
  }
}

export const undoHistory = new UndoHistory();
