// Getting work in and out: import, export, pictures of regions and pages, and publishing.
import Crop from "@lucide/svelte/icons/crop";
import Share from "@lucide/svelte/icons/share";
import { needing } from "../../kit/actions/action";
import { openDialog } from "../../kit/widgets/openDialog";
import { hasPicture } from "../../state/canvasKinds";
import type { Extension } from "../../state/extensions";
import { library } from "../../state/library.svelte";
import type { Pane } from "../../state/pane.svelte";
import ExportDialog from "./ExportDialog.svelte";
import { importAnnotations, showImportReport } from "./importing";
import PublishDialog from "./PublishDialog.svelte";
import RenderDialog from "./RenderDialog.svelte";
import { saveCrop } from "./savingPictures";

const hasSources = () => library.sources.length > 0;
const pictureIn = ({ canvas }: Pane) => hasPicture(canvas) && canvas;

function selectedRegion(pane: Pane) {
  const [canvas, view] = [pictureIn(pane), pane.selection?.view];
  return canvas && view && view.regions.length > 0 && { canvas, id: view.id };
}

export const exchangeExtension: Extension = {
  actions: (pane) => ({
    import: { keys: ["Mod+I"], run: () => importAnnotations(pane, false) },
    importOnto: needing(
      () => pane.canvas,
      () => importAnnotations(pane, true),
    ),
    export: {
      keys: ["Mod+E"],
      icon: Share,
      enabled: hasSources,
      run: () => openDialog(ExportDialog, { pane, query: undefined }),
    },
    saveCrop: {
      icon: Crop,
      ...needing(
        () => selectedRegion(pane),
        ({ canvas, id }) => saveCrop(canvas, id),
      ),
    },
    render: needing(
      () => pictureIn(pane),
      (canvas) => openDialog(RenderDialog, { canvas }),
    ),
    publish: { enabled: hasSources, run: () => openDialog(PublishDialog, {}) },
  }),
  requests: {
    showImportReport,
    exportMatches: (pane, query) => openDialog(ExportDialog, { pane, query }),
  },
};
