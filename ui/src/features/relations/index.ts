// Links between annotations, on any pages.
import { type Actions, needing } from "../../kit/actions/action";
import { openDialog } from "../../kit/widgets/openDialog";
import { stageOf } from "../../stage/stage.svelte";
import type { Extension } from "../../state/extensions";
import type { Pane } from "../../state/pane.svelte";
import { panes } from "../../state/panes.svelte";
import AddRelationButton from "./AddRelationButton.svelte";
import { endOf, linkingModeOf } from "./dragging.svelte";
import Linking from "./Linking.svelte";
import { relatedOf } from "./related.svelte";
import RelateDialog from "./RelateDialog.svelte";
import RelationBadge from "./RelationBadge.svelte";
import { relationNames } from "./relationNames";
import RelationsSection from "./RelationsSection.svelte";

function actions(pane: Pane): Actions {
  const [stage, mode] = [stageOf(pane), linkingModeOf(pane)];
  return {
    // With two selected, the second is the other end.
    relate: {
      keys: ["Shift+K"],
      ...needing(
        () => pane.selected.length <= 2 && pane.selected[0],
        (from) =>
          openDialog(RelateDialog, { from: endOf(from), to: pane.selected.slice(1).map(endOf)[0] }),
      ),
    },
    dragLink: {
      keys: ["Shift+D"],
      enabled: () => stage.surface !== null && pane.shown.length > 0,
      checked: () => stage.mode === mode,
      run: () => (stage.mode === mode ? stage.chooseTool(null) : stage.chooseMode(mode)),
    },
  };
}

export const relationsExtension: Extension = {
  actions,
  selectionActions: ["relate"],
  moreTools: ["dragLink"],
  rowBadges: [RelationBadge],
  paneOverlays: [Linking],
  editorSections: [
    { position: "afterTags", component: RelationsSection },
    { position: "additions", component: AddRelationButton },
  ],
  onProjectOpened: () => relationNames.restore(),
  onChange: () => Promise.all(panes.all.map((pane) => relatedOf(pane).refresh())),
};
