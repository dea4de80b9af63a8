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

  refresh = oneAtATime(async () => {
    this.next = await call("undo_state", {});
  });

  /** Undoes or redoes one change, and goes to where it was made unless a pane shows that already. */
  async step(active: Pane, direction: "undo" | "redo") {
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
    if (undone.annotation !== null) pane.select(undone.annotation);
  }
}

export const undoHistory = new UndoHistory();
