// Comparing: two panes side by side, and one picture laid over another.
import Columns2 from "@lucide/svelte/icons/columns-2";
import Link2 from "@lucide/svelte/icons/link-2";
import { type Actions, needing } from "../../kit/actions/action";
import type { CanvasView } from "../../kit/api/bindings";
import { t } from "../../kit/messages/t";
import { notices } from "../../kit/notices/notices.svelte";
import { openDialog } from "../../kit/widgets/openDialog";
import { stageOf } from "../../stage/stage.svelte";
import { hasPicture } from "../../state/canvasKinds";
import type { Extension } from "../../state/extensions";
import { layout } from "../../state/layout.svelte";
import { library } from "../../state/library.svelte";
import type { Pane } from "../../state/pane.svelte";
import { panes } from "../../state/panes.svelte";
import { arrangement, showBeside } from "./arrangement.svelte";
import Comparing from "./Comparing.svelte";
import { overlayOf, overlays, sizeOf } from "./overlays.svelte";
import PicturePicker from "./PicturePicker.svelte";

/** The other pane's picture is offered first. */
async function chooseOverlay(pane: Pane, page: CanvasView) {
  const beside = panes.otherThan(pane)?.canvas?.key;
  const items = (await library.listAll())
    .filter((one) => one.key !== page.key && hasPicture(one) && one.width && one.height)
    .sort((a, b) => Number(b.key === beside) - Number(a.key === beside));
  if (items.length === 0) return notices.tell(t("overlay.noOther"));
  const pick = (above: CanvasView) =>
    overlays.set(page, {
      key: above.key,
      id: above.id,
      size: sizeOf(above),
      mode: "opacity",
      amount: 50,
      matches: [],
    });
  await openDialog(PicturePicker, { items, pick });
}

function actions(pane: Pane): Actions {
  const own = overlayOf(pane);
  return {
    splitStage: {
      keys: ["Mod+4"],
      icon: Columns2,
      enabled: () => pane.canvas !== null || panes.isSplit,
      checked: () => panes.isSplit,
      run: () => (panes.isSplit ? arrangement.close() : arrangement.split(pane)),
    },
    switchPane: {
      keys: ["F6"],
      ...needing(
        () => panes.otherThan(pane),
        (other) => (panes.active = other).focus(),
      ),
    },
    lockViews: {
      icon: Link2,
      enabled: () => panes.isSplit && panes.all.every((one) => stageOf(one).surface),
      checked: () => arrangement.isLocked,
      run: () => (arrangement.isLocked = !arrangement.isLocked),
    },
    stackPanes: {
      enabled: () => panes.isSplit,
      checked: () => layout.panels.panesStacked,
      run: () => (layout.panels.panesStacked = !layout.panels.panesStacked),
    },
    overlay: needing(
      () => hasPicture(pane.canvas) && stageOf(pane).drawable && pane.canvas,
      (page) => chooseOverlay(pane, page),
    ),
    alignOverlay: needing(
      () => own.overlay,
      () => own.align(),
    ),
    removeOverlay: needing(
      () => own.overlay && pane.canvas,
      (page) => overlays.set(page, undefined),
    ),
  };
}

export const comparingExtension: Extension = {
  actions,
  paneOverlays: [Comparing],
  requests: { showBeside },
  onProjectOpened() {
    arrangement.forget();
    return overlays.restore();
  },
  onProjectShown: () => arrangement.restore(),
};
