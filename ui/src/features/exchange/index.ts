// Getting work in and out: import, export, pictures of regions and pages, and publishing.
import Crop from "@lucide/svelte/icons/crop";
import Share from "@lucide/svelte/icons/share";
import { needing } from "../../kit/actions/action";
import type { FormatView } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import { openDialog } from "../../kit/widgets/openDialog";
import { hasPicture } from "../../state/canvasKinds";
import { type Extension, lookUp } from "../../state/extensions";
import { isFormatName } from "../../state/formats";
import { library } from "../../state/library.svelte";
import type { Pane } from "../../state/pane.svelte";
import CropDialog from "./CropDialog.svelte";
import ExportDialog from "./ExportDialog.svelte";
import { importAnnotations, importFiles, importPageText, showImportReport } from "./importing";
import PublishDialog from "./PublishDialog.svelte";
import RenderDialog from "./RenderDialog.svelte";
import { isAdjusted, saveCrop } from "./savingPictures";

const hasSources = () => library.sources.length > 0;
const pictureIn = ({ canvas }: Pane) => hasPicture(canvas) && canvas;

function selectedRegion(pane: Pane) {
  const [canvas, view] = [pictureIn(pane), pane.selection?.view];
  return canvas && view && view.regions.length > 0 && { canvas, id: view.id };
}

async function offerExport(pane: Pane, only: { query?: string; ids?: string[] } = {}) {
  const suits = ({ name, isReadOnly }: FormatView) =>
    !isReadOnly && (!isFormatName(name) || (lookUp("exportConditions", name)?.(pane) ?? true));
  const [first, ...others] = (await call("formats", {})).filter(suits);
  if (!first) return;
  const formats: [FormatView, ...FormatView[]] = [first, ...others];
  await openDialog(ExportDialog, { pane, formats, ...only });
}

export const exchangeExtension: Extension = {
  actions: (pane) => ({
    import: { keys: ["Mod+I"], run: () => importAnnotations(pane, false) },
    importOnto: needing(
      () => pane.canvas,
      () => importAnnotations(pane, true),
    ),
    importText: needing(
      () => pane.kind?.isPage && pane.canvas?.width,
      () => importPageText(pane),
    ),
    importPdfComments: needing(
      () => pictureIn(pane) && /\.pdf$/i.test(pane.canvas?.path ?? "") && pane.canvas?.path,
      (path) => importFiles(pane, [path]),
    ),
    export: {
      keys: ["Mod+E"],
      icon: Share,
      enabled: hasSources,
      run: () => offerExport(pane),
    },
    exportSelected: {
      icon: Share,
      ...needing(
        () => pane.selectedIds.length > 0 && pane.selectedIds,
        (ids) => offerExport(pane, { ids }),
      ),
    },
    saveCrop: {
      icon: Crop,
      ...needing(
        () => selectedRegion(pane),
        ({ canvas, id }) =>
          isAdjusted(canvas) ? openDialog(CropDialog, { canvas, id }) : saveCrop(canvas, id, false),
      ),
    },
    render: needing(
      () => pictureIn(pane),
      (canvas) => openDialog(RenderDialog, { canvas }),
    ),
    publish: { enabled: hasSources, run: () => openDialog(PublishDialog, {}) },
  }),
  selectionActions: ["exportSelected"],
  requests: {
    showImportReport,
    exportMatches: (pane, query) => offerExport(pane, { query: query.trim() || undefined }),
  },
};
