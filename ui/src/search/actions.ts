import Search from "@lucide/svelte/icons/search";
import type { Action } from "../actions/action";
import TagsDialog from "../tags/TagsDialog.svelte";
import VocabulariesDialog from "../tags/VocabulariesDialog.svelte";
import { openDialog } from "../widgets/openDialog";
import SearchDialog from "./SearchDialog.svelte";

export const searchActions = {
  searchProject: { keys: ["Mod+F"], icon: Search, run: () => openDialog(SearchDialog, {}) },
  tags: { run: () => openDialog(TagsDialog, {}) },
  vocabularies: { run: () => openDialog(VocabulariesDialog, {}) },
} satisfies Record<string, Action>;
