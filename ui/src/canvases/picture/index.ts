// Pictures: scans, PDF pages and IIIF pages. A canvas of unknown kind is shown as one too.
import { t } from "../../kit/messages/t";
import { pictureLayersOf } from "../../stage/pictureLayers.svelte";
import { stageOf } from "../../stage/stage.svelte";
import type { CanvasKindDefinition, CanvasProblem } from "../../state/canvasKinds";
import type { Extension } from "../../state/extensions";
import type { Pane } from "../../state/pane.svelte";
import PictureViewer from "./PictureViewer.svelte";

function problem(pane: Pane): CanvasProblem | null {
  const { failure } = pictureLayersOf(pane);
  if (!failure) return null;
  const cause = failure === "tiles" || failure.code === "notKept" ? undefined : failure.message;
  if (pane.canvas?.state === "online") {
    return {
      title: t("canvasProblem.notKeptTitle"),
      message: cause ?? t("canvasProblem.notKept"),
      actions: ["reloadPicture", "keepOffline"],
    };
  }
  return {
    title: t("canvasProblem.unreadableTitle"),
    message: cause ?? t("canvasProblem.unreadable"),
    actions: ["reloadPicture"],
  };
}

const picture: CanvasKindDefinition = {
  Viewer: PictureViewer,
  isPage: true,
  emptyHint: (pane) =>
    stageOf(pane).drawable ? "annotations.noneHint" : "annotations.noSurfaceHint",
  problem,
  reload: (pane) => pictureLayersOf(pane).load(pane.canvas),
};

export const pictureExtension: Extension = {
  canvasKinds: { image: { ...picture, hasOutlines: true }, unknown: picture },
};
