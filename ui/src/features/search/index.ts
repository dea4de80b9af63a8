// The search of the whole project.
import ChevronDown from "@lucide/svelte/icons/chevron-down";
import ChevronUp from "@lucide/svelte/icons/chevron-up";
import Search from "@lucide/svelte/icons/search";
import { openDialog } from "../../kit/widgets/openDialog";
import type { Extension } from "../../state/extensions";
import type { Pane } from "../../state/pane.svelte";
import HitBar from "./HitBar.svelte";
import { projectSearch } from "./projectSearch.svelte";
import SearchDialog from "./SearchDialog.svelte";
import { textSearch } from "./textSearch.svelte";

const stepAction = (pane: Pane, step: 1 | -1) => ({
  enabled: () => textSearch.isStepping,
  run: () => textSearch.step(pane, step),
});

function search(pane: Pane, query: string) {
  projectSearch.query = query;
  return openDialog(SearchDialog, { pane });
}

export const searchExtension: Extension = {
  actions: (pane) => ({
    searchProject: { keys: ["Mod+F"], icon: Search, run: () => openDialog(SearchDialog, { pane }) },
    annotationTable: {
      run() {
        projectSearch.view = "rows";
        return search(pane, "");
      },
    },
    nextHit: { keys: ["F3"], icon: ChevronDown, ...stepAction(pane, 1) },
    previousHit: { keys: ["Shift+F3"], icon: ChevronUp, ...stepAction(pane, -1) },
  }),
  keyHints: [{ label: "keys.nextHit", shortcut: "Enter" }],
  paneBanners: [HitBar],
  requests: { search },
  onProjectOpened() {
    projectSearch.reset();
    textSearch.reset();
  },
};
