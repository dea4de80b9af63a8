import Crop from "@lucide/svelte/icons/crop";
import Share from "@lucide/svelte/icons/share";
import { type Action, needing } from "../actions/action";
import { page } from "../annotations/page.svelte";
import { hasPicture } from "../library/canvasState";
import { library } from "../library/library.svelte";
import { openDialog } from "../widgets/openDialog";
import ConflictsDialog from "./ConflictsDialog.svelte";
import ExportDialog from "./ExportDialog.svelte";
import { importAnnotations } from "./importing";
import { saveCrop } from "./pictures";
import PublishDialog from "./PublishDialog.svelte";
import RenderDialog from "./RenderDialog.svelte";

const hasSources = () => library.sources.length > 0;
const pictured = () => hasPicture(page.canvas) && page.canvas;

function croppable() {
  const [canvas, view] = [pictured(), page.selection?.view];
  return canvas && view && view.regions.length > 0 && { canvas, id: view.id };
}

export const exchangeActions = {
  import: { keys: ["Mod+I"], run: () => importAnnotations(false) },
  importOnto: needing(
    () => page.canvas,
    () => importAnnotations(true),
  ),
  export: {
    keys: ["Mod+E"],
    icon: Share,
    enabled: hasSources,
    run: () => openDialog(ExportDialog, { query: undefined }),
  },
  saveCrop: { icon: Crop, ...needing(croppable, ({ canvas, id }) => saveCrop(canvas, id)) },
  render: needing(pictured, (canvas) => openDialog(RenderDialog, { canvas })),
  publish: { enabled: hasSources, run: () => openDialog(PublishDialog, {}) },
  conflicts: { run: () => openDialog(ConflictsDialog, {}) },
} satisfies Record<string, Action>;
