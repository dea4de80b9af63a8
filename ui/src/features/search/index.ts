// The search of the whole project.
import Search from "@lucide/svelte/icons/search";
import { openDialog } from "../../kit/widgets/openDialog";
import type { Extension } from "../../state/extensions";
import { projectSearch } from "./projectSearch.svelte";
import SearchDialog from "./SearchDialog.svelte";

export const searchExtension: Extension = {
  actions: (pane) => ({
    searchProject: { keys: ["Mod+F"], icon: Search, run: () => openDialog(SearchDialog, { pane }) },
  }),
  onProjectOpened: () => projectSearch.reset(),
};
