// Managing tags: their names and colours, and the vocabularies that offer terms for them.
import { openDialog } from "../../kit/widgets/openDialog";
import type { Extension } from "../../state/extensions";
import { tagColours } from "../../state/tagColours.svelte";
import TagsDialog from "./TagsDialog.svelte";
import VocabulariesDialog from "./VocabulariesDialog.svelte";

export const tagsExtension: Extension = {
  actions: () => ({
    tags: { run: () => openDialog(TagsDialog, {}) },
    vocabularies: { run: () => openDialog(VocabulariesDialog, {}) },
  }),
  onProjectOpened: () => tagColours.refresh(),
  onChange: () => tagColours.refresh(),
};
