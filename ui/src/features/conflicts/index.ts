// Conflicts: annotations that were changed both here and by an import or a sync.
import { openDialog } from "../../kit/widgets/openDialog";
import { conflicts } from "../../state/conflicts.svelte";
import type { Extension } from "../../state/extensions";
import ConflictsDialog from "./ConflictsDialog.svelte";
import ConflictsStatusItem from "./ConflictsStatusItem.svelte";

export const conflictsExtension: Extension = {
  actions: () => ({ conflicts: { run: () => openDialog(ConflictsDialog, {}) } }),
  statusItems: [ConflictsStatusItem],
  onProjectOpened: () => conflicts.refresh(),
  onChange: () => conflicts.refresh(),
};
