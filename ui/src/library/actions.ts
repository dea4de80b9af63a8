import CloudDownload from "@lucide/svelte/icons/cloud-download";
import FolderPlus from "@lucide/svelte/icons/folder-plus";
import ImagePlus from "@lucide/svelte/icons/image-plus";
import Info from "@lucide/svelte/icons/info";
import Link from "@lucide/svelte/icons/link";
import { type Action, needing } from "../actions/action";
import { page } from "../annotations/page.svelte";
import type { CanvasView } from "../api/bindings";
import { call } from "../api/call";
import { notices } from "../feedback/notices.svelte";
import { t } from "../i18n/t";
import { layout } from "../shell/layout.svelte";
import { focusSoon } from "../widgets/focus";
import { openDialog } from "../widgets/openDialog";
import AddAddressDialog from "./AddAddressDialog.svelte";
import { addFiles, addFolder } from "./adding";
import CanvasPicker from "./CanvasPicker.svelte";
import KeepOfflineDialog from "./KeepOfflineDialog.svelte";
import { library } from "./library.svelte";
import { canTurn, chosenSource, showCanvas, turnPage } from "./navigation";
import { attachFile, attachToPage, relink, removeSource } from "./remedies";
import SourceDialog from "./SourceDialog.svelte";

const hasSources = () => library.sources.length > 0;
const placeholder = () => page.canvas?.state === "placeholder" && page.canvas;

function remoteSource() {
  const source = chosenSource();
  return (source?.kind === "manifest" || source?.kind === "collection") && source;
}

async function goToPage() {
  await openDialog(CanvasPicker, {
    label: t("library.goTo"),
    canvases: await library.listAll(),
    pick: (canvas: CanvasView) => void showCanvas(canvas).catch(notices.fail),
  });
}

function search() {
  layout.panels.libraryOpen = true;
  return focusSoon("#library-search");
}

export const libraryActions = {
  addFiles: { keys: ["Mod+O"], icon: ImagePlus, run: () => addFiles() },
  addFolder: { keys: ["Mod+Shift+O"], icon: FolderPlus, run: () => addFolder() },
  addAddress: { keys: ["Mod+L"], icon: Link, run: () => openDialog(AddAddressDialog, {}) },
  search: { enabled: hasSources, run: search },
  previousPage: { keys: ["PageUp"], enabled: () => canTurn(-1), run: () => turnPage(-1) },
  nextPage: { keys: ["PageDown"], enabled: () => canTurn(1), run: () => turnPage(1) },
  goToPage: { keys: ["Mod+G"], enabled: hasSources, run: goToPage },
  sourceDetails: {
    icon: Info,
    ...needing(
      () => chosenSource(),
      async (source) => {
        const details = await call("source_details", { key: source.key });
        await openDialog(SourceDialog, { source, details });
      },
    ),
  },
  keepOffline: {
    icon: CloudDownload,
    ...needing(remoteSource, (source) => openDialog(KeepOfflineDialog, { source })),
  },
  attachFile: needing(placeholder, (canvas) => attachFile(canvas)),
  attachToPage: needing(placeholder, (canvas) => attachToPage(canvas)),
  relink: { enabled: hasSources, run: () => relink() },
  removeSource: needing(
    () => chosenSource(),
    (source) => removeSource(source),
  ),
} satisfies Record<string, Action>;
