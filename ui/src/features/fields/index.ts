// Fields on annotations: defining them, the form in the editor, and filling one in for many.
import TextCursorInput from "@lucide/svelte/icons/text-cursor-input";
import { needing } from "../../kit/actions/action";
import { call } from "../../kit/api/call";
import { openDialog } from "../../kit/widgets/openDialog";
import type { Extension } from "../../state/extensions";
import { fields } from "./fields.svelte";
import FieldsDialog from "./FieldsDialog.svelte";
import FieldsSection from "./FieldsSection.svelte";
import FillDialog from "./FillDialog.svelte";

async function fill(ids: string[]) {
  if ((await call("fields", {})).length === 0) await openDialog(FieldsDialog, {});
  const [first, ...others] = await call("fields", {});
  if (first) await openDialog(FillDialog, { ids, first, others });
}

export const fieldsExtension: Extension = {
  actions: (pane) => ({
    fields: { run: () => openDialog(FieldsDialog, {}) },
    fillField: {
      icon: TextCursorInput,
      ...needing(() => pane.selectedIds.length > 0 && pane.selectedIds, fill),
    },
  }),
  selectionActions: ["fillField"],
  editorSections: [{ position: "afterTags", component: FieldsSection }],
  onProjectOpened: fields.refresh,
  onChange: ({ library }) => library && fields.refresh(),
};
