import type { UndoState } from "../api/bindings";
import { call } from "../api/call";
import { library } from "../library/library.svelte";
import { openCanvas } from "../library/navigation";
import { page } from "./page.svelte";
import { saveQueue } from "./saveQueue";

class History {
  next = $state.raw<UndoState>({ undo: null, redo: null });

  async refresh() {
    this.next = await call("undo_state", {});
  }

  /** Undoes or redoes one change, and goes to where it was made. */
  async step(direction: "undo" | "redo") {
    const undone = await saveQueue.runIfAllSaved(() => call(direction, {}));
    await this.refresh();
    if (!undone) return;
    if (undone.canvas !== null && undone.canvas !== page.canvas?.key) {
      await library.refresh();
      // Undoing an import can take away the very page that it was made on.
      await openCanvas(undone.canvas).catch(() => {});
    }
    await page.catchUp();
    if (undone.annotation !== null) page.select(undone.annotation);
  }
}

export const history = new History();
