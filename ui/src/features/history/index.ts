// Going back: undo and redo, the trash, and the earlier versions of an annotation.
import History from "@lucide/svelte/icons/history";
import Redo2 from "@lucide/svelte/icons/redo-2";
import Undo2 from "@lucide/svelte/icons/undo-2";
import { type Action, needing } from "../../kit/actions/action";
import type { AnnotationView } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import { t } from "../../kit/messages/t";
import { openDialog } from "../../kit/widgets/openDialog";
import type { Extension } from "../../state/extensions";
import type { Pane } from "../../state/pane.svelte";
import { saveQueue } from "../../state/saveQueue";
import { undoHistory } from "../../state/undoHistory.svelte";
import HistoryDialog from "./HistoryDialog.svelte";
import TrashDialog from "./TrashDialog.svelte";

function undoStep(pane: Pane, direction: "undo" | "redo"): Action {
  return {
    // What is still on its way to disk can be undone too.
    enabled: () =>
      undoHistory.next[direction] !== null ||
      (direction === "undo" && saveQueue.status === "saving"),
    runsWhileDisabled: true,
    label() {
      const kind = undoHistory.next[direction];
      return kind && t(`history.${direction}`, { change: t(`change.${kind}`) });
    },
    run: () => undoHistory.step(pane, direction),
  };
}

async function showVersions({ id }: AnnotationView) {
  const versions = await saveQueue.run(() => call("history", { id }));
  await openDialog(HistoryDialog, { id, versions });
}

export const historyExtension: Extension = {
  actions: (pane) => ({
    undo: { keys: ["Mod+Z"], icon: Undo2, ...undoStep(pane, "undo") },
    redo: { keys: ["Mod+Shift+Z", "Mod+Y"], icon: Redo2, ...undoStep(pane, "redo") },
    trash: { run: () => openDialog(TrashDialog, {}) },
    versions: { icon: History, ...needing(() => pane.selection?.view, showVersions) },
  }),
  onProjectOpened: () => undoHistory.refresh(),
  onChange: () => undoHistory.refresh(),
};
