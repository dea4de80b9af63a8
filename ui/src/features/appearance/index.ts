// How a page is shown: its levels, its channel, its sharpness and its mirroring, kept for each page.
import Contrast from "@lucide/svelte/icons/contrast";
import { type Actions, needing } from "../../kit/actions/action";
import type { CanvasView } from "../../kit/api/bindings";
import { t } from "../../kit/messages/t";
import { notices } from "../../kit/notices/notices.svelte";
import ConfirmDialog from "../../kit/widgets/ConfirmDialog.svelte";
import { openDialog } from "../../kit/widgets/openDialog";
import { stageOf } from "../../stage/stage.svelte";
import { hasPicture, kindOf } from "../../state/canvasKinds";
import type { Extension } from "../../state/extensions";
import { siblingsOf } from "../../state/navigation";
import { pageViews } from "../../state/pageViews";
import type { Pane } from "../../state/pane.svelte";
import AdjustmentsPanel from "./AdjustmentsPanel.svelte";
import { enhance } from "./levels";

async function adjustSource(canvas: CanvasView) {
  const pages = (await siblingsOf(canvas)).filter((one) => kindOf(one)?.isPage);
  const count = pages.length - 1;
  if (count < 1) return notices.tell(t("adjust.onlyPage"));
  await openDialog(ConfirmDialog, {
    title: t("adjust.sourceTitle"),
    message: t("adjust.sourceMessage", { count }),
    label: t("settings.apply"),
    run: () =>
      pageViews.copy(
        canvas,
        pages.map(({ key }) => key),
      ),
  });
}

function actions(pane: Pane): Actions {
  const stage = stageOf(pane);
  const view = () => pageViews.of(pane.canvas);
  const shown = () => stage.surface && pageViews.known(pane.canvas?.key) && pane.canvas;
  const picture = () => hasPicture(pane.canvas) && shown();

  function togglePanel() {
    stage.adjustmentsOpen = !stage.adjustmentsOpen;
    if (!stage.adjustmentsOpen) pane.focus();
  }

  return {
    adjust: { keys: ["B"], icon: Contrast, ...needing(() => stage.surface, togglePanel) },
    enhance: { keys: ["Shift+B"], ...needing(picture, enhance) },
    invert: {
      keys: ["Shift+I"],
      checked: () => view().inverted,
      ...needing(shown, ({ key }) => pageViews.change(key, { inverted: !view().inverted })),
    },
    mirror: {
      keys: ["Shift+M"],
      checked: () => view().mirrored,
      ...needing(
        () => stage.inPixels && shown(),
        // With the angle reversed too, a turned page flips from left to right as it is seen.
        ({ key }) =>
          pageViews.change(key, { mirrored: !view().mirrored, rotation: 0 - view().rotation }),
      ),
    },
    adjustSource: needing(picture, adjustSource),
  };
}

export const appearanceExtension: Extension = { actions, paneFooters: [AdjustmentsPanel] };
