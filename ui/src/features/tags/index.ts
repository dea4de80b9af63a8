// Managing tags: their names, colours and keys, and the vocabularies that offer terms for them.
import { openDialog } from "../../kit/widgets/openDialog";
import type { Extension } from "../../state/extensions";
import { tagColours } from "../../state/tagColours.svelte";
import { tagKeys } from "./tagKeys.svelte";
import TagsDialog from "./TagsDialog.svelte";
import VocabulariesDialog from "./VocabulariesDialog.svelte";

export const tagsExtension: Extension = {
  actions: () => ({
    tags: { run: () => openDialog(TagsDialog, {}) },
    vocabularies: { run: () => openDialog(VocabulariesDialog, {}) },
  }),
  onKey: (pane, shortcut) => tagKeys.press(pane, shortcut),
  keyHints: [{ label: "keys.tagKeys", shortcut: "1…9" }],
  onProjectOpened: () => Promise.all([tagColours.restore(), tagKeys.restore()]),
  onChange: () => tagColours.refresh(),
};
