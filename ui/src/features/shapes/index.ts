// Work on shapes as things: selecting many, copying, combining, locking, hiding and labelling them.
import Lock from "@lucide/svelte/icons/lock";
import { type Actions, needing } from "../../kit/actions/action";
import type { CanvasView } from "../../kit/api/bindings";
import { t } from "../../kit/messages/t";
import { openDialog } from "../../kit/widgets/openDialog";
import { stageOf } from "../../stage/stage.svelte";
import type { Extension } from "../../state/extensions";
import { siblingsOf } from "../../state/navigation";
import type { Pane } from "../../state/pane.svelte";
import { shapeDisplay } from "../../state/shapeDisplay.svelte";
import { clipboard, type Copied, pasteHere, selectedShapes } from "./clipboard.svelte";
import { combiningActions } from "./combining";
import LockBadge from "./LockBadge.svelte";
import PastePagesDialog from "./PastePagesDialog.svelte";
import ShowAndHideDialog from "./ShowAndHideDialog.svelte";

async function pasteOntoPages(canvas: CanvasView, copied: Copied) {
  const pages = await siblingsOf(canvas);
  const number = pages.findIndex(({ key }) => key === canvas.key) + 1;
  const start = canvas.key === copied.from ? number + 1 : number;
  await openDialog(PastePagesDialog, { copied, pages, start });
}

/** On a crowded page, `work` waits for all its annotations, and is dropped if the page is left meanwhile. */
async function withAll(pane: Pane, work: () => unknown) {
  const key = pane.canvas?.key;
  if (pane.crowd) await pane.fetchAll();
  if (pane.canvas?.key === key && !pane.crowd) await work();
}

function actions(pane: Pane): Actions {
  const stage = stageOf(pane);
  const hasSelection = () => pane.selected.length > 0;
  const hasShown = () => pane.shown.length > 0 || pane.crowd !== null;
  const isLocked = () =>
    hasSelection() && pane.selected.every((view) => shapeDisplay.isLocked(view));
  const pastable = (copied: Copied | null) =>
    copied?.inPixels === stage.inPixels &&
    stage.drawable &&
    pane.canvas && { canvas: pane.canvas, copied };

  function selectInArea() {
    stage.askForArea("rectangle", t("hint.selectInArea"), (area) => stage.selectInside(area, []));
  }

  function hideSelected() {
    shapeDisplay.set("hiddenIds", pane.selectedIds, true);
    pane.select(null);
    pane.focus();
  }

  return {
    ...combiningActions(pane),
    selectAll: {
      keys: ["Mod+A"],
      takesSharedKey: () => true,
      enabled: hasShown,
      run: () => withAll(pane, () => pane.selectMany(pane.shown.map(({ id }) => id))),
    },
    selectInArea: { enabled: () => stage.drawable && hasShown(), run: selectInArea },
    copyShapes: {
      keys: ["Mod+C"],
      takesSharedKey: () => hasSelection() && !pane.draftSelector && !getSelection()?.toString(),
      ...needing(
        () => selectedShapes(pane),
        (copied) => clipboard.copy(copied),
      ),
    },
    pasteShapes: {
      keys: ["Mod+V"],
      takesSharedKey: () => clipboard.isLatest,
      ...needing(
        () => pastable(clipboard.copied),
        ({ canvas, copied }) => pasteHere(pane, canvas, copied),
      ),
    },
    pasteOntoPages: needing(
      () => pane.kind?.isPage && pastable(clipboard.copied),
      ({ canvas, copied }) => pasteOntoPages(canvas, copied),
    ),
    lock: {
      keys: ["Q"],
      icon: Lock,
      enabled: hasSelection,
      checked: isLocked,
      run: () => shapeDisplay.set("lockedIds", pane.selectedIds, !isLocked()),
    },
    hideSelected: { keys: ["Shift+H"], enabled: hasSelection, run: hideSelected },
    showAndHide: {
      enabled: () => pane.count > 0,
      run: () => withAll(pane, () => openDialog(ShowAndHideDialog, { pane })),
    },
    showAll: {
      enabled: () => pane.unhidden !== pane.annotations,
      run: () => shapeDisplay.showAll(),
    },
    labelShapes: {
      keys: ["Shift+T"],
      // The map writes the names of its places itself.
      enabled: () => stage.surface !== null && stage.inPixels,
      checked: () => shapeDisplay.labelled,
      run: () => (shapeDisplay.labelled = !shapeDisplay.labelled),
    },
  };
}

export const shapesExtension: Extension = {
  actions,
  moreTools: ["selectInArea", "splitShape"],
  rowBadges: [LockBadge],
  onProjectOpened: () => (clipboard.copied = null),
};
