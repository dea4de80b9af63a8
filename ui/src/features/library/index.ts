// The library: adding sources, arranging them, and moving among their pages.
import CloudDownload from "@lucide/svelte/icons/cloud-download";
import FolderPlus from "@lucide/svelte/icons/folder-plus";
import ImagePlus from "@lucide/svelte/icons/image-plus";
import Info from "@lucide/svelte/icons/info";
import Link from "@lucide/svelte/icons/link";
import { needing } from "../../kit/actions/action";
import type { PageEntry } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import { t } from "../../kit/messages/t";
import { notices } from "../../kit/notices/notices.svelte";
import { focusSoon } from "../../kit/widgets/focus";
import { openDialog } from "../../kit/widgets/openDialog";
import type { Extension } from "../../state/extensions";
import { layout } from "../../state/layout.svelte";
import { library } from "../../state/library.svelte";
import {
  canTurn,
  chosenSource,
  openFirstCanvas,
  showCanvas,
  turnPage,
} from "../../state/navigation";
import { overview } from "../../state/overview.svelte";
import { placeOf } from "../../state/pagePlace.svelte";
import type { Pane } from "../../state/pane.svelte";
import { panes } from "../../state/panes.svelte";
import { tree } from "../../state/tree.svelte";
import AddAddressDialog from "./AddAddressDialog.svelte";
import { addFiles, addFolder, addSources } from "./adding";
import { arrangingActions } from "./arrangingActions";
import KeepOfflineDialog from "./KeepOfflineDialog.svelte";
import LightTable from "./LightTable.svelte";
import PagePicker from "./PagePicker.svelte";
import { attachFile, attachToPage, offerReplacement, relink } from "./sourceCommands";
import SourceDialog from "./SourceDialog.svelte";

const hasSources = () => library.sources.length > 0;
const placeholderIn = ({ canvas }: Pane) => canvas?.state === "placeholder" && canvas;

const lacksFile = ({ canvas }: Pane) =>
  (canvas?.state === "missing" || canvas?.state === "changed") && canvas;
const changedFileIn = ({ canvas }: Pane) =>
  canvas?.state === "changed" && canvas.path !== null && { canvas, path: canvas.path };

function remoteSource(pane: Pane) {
  const source = chosenSource(pane);
  return (source?.kind === "manifest" || source?.kind === "collection") && source;
}

async function goToPage(pane: Pane) {
  await openDialog(PagePicker, {
    label: t("library.goTo"),
    pages: await library.allPages(),
    pick: ({ canvas, key }: PageEntry) => void showCanvas(pane, canvas, key).catch(notices.fail),
  });
}

/** A pane whose page has been removed goes on to the next one. */
async function followRearrangement(pane: Pane) {
  const [{ canvas }, before] = [pane, placeOf(pane).current];
  if (!canvas || (await placeOf(pane).locate()) || pane.canvas?.key !== canvas.key) return;
  const keys = [before?.next, before?.previous].filter((key) => typeof key === "number");
  const [page] = await call("page_entries", { keys });
  if (pane.canvas?.key !== canvas.key) return;
  pane.close();
  await (page
    ? Promise.all([pane.open(page.canvas), placeOf(pane).locate(page.key)])
    : openFirstCanvas(pane));
}

function search() {
  layout.panels.libraryOpen = true;
  return focusSoon("#library-search");
}

export const libraryExtension: Extension = {
  actions: (pane) => ({
    addFiles: { keys: ["Mod+O"], icon: ImagePlus, run: () => addFiles(pane) },
    addFolder: { keys: ["Mod+Shift+O"], icon: FolderPlus, run: () => addFolder(pane) },
    addAddress: { keys: ["Mod+L"], icon: Link, run: () => openDialog(AddAddressDialog, { pane }) },
    searchLibrary: { enabled: hasSources, run: search },
    previousPage: {
      keys: ["PageUp"],
      enabled: () => canTurn(pane, -1),
      runsWhileDisabled: true,
      run: () => turnPage(pane, -1),
    },
    nextPage: {
      keys: ["PageDown"],
      enabled: () => canTurn(pane, 1),
      runsWhileDisabled: true,
      run: () => turnPage(pane, 1),
    },
    goToPage: { keys: ["Mod+G"], enabled: hasSources, run: () => goToPage(pane) },
    sourceDetails: {
      icon: Info,
      ...needing(
        () => chosenSource(pane),
        async (source) => {
          const details = await call("source_details", { key: source.key });
          await openDialog(SourceDialog, { pane, source, details });
        },
      ),
    },
    keepOffline: {
      icon: CloudDownload,
      ...needing(
        () => remoteSource(pane),
        (source) => openDialog(KeepOfflineDialog, { source }),
      ),
    },
    attachFile: needing(
      () => placeholderIn(pane),
      (canvas) => attachFile(pane, canvas),
    ),
    attachToPage: needing(
      () => placeholderIn(pane),
      (canvas) => attachToPage(pane, canvas),
    ),
    useNewFile: needing(
      () => changedFileIn(pane),
      ({ canvas, path }) => offerReplacement(pane, canvas, path),
    ),
    useOtherFile: needing(
      () => lacksFile(pane),
      (canvas) => offerReplacement(pane, canvas),
    ),
    keepBothVersions: needing(
      () => changedFileIn(pane),
      ({ path }) => addSources(pane, [path]),
    ),
    relink: { enabled: hasSources, run: () => relink(pane) },
    ...arrangingActions(pane),
  }),
  menu: {
    name: "library",
    groups: [
      ["lightTable", "descriptionTable", "searchWithin"],
      ["describe", "describeFrom", "copyCitation"],
      ["renameNode", "newFolder", "groupPages", "splitDocument", "ungroup"],
      ["moveTo", "moveUp", "moveDown", "moveOut", "moveIn"],
      ["checkFolder"],
    ],
  },
  keyHints: [{ label: "keys.moveInLibrary", shortcut: "Alt+ArrowUp" }],
  titleBarActions: ["keepOffline"],
  selectionActions: ["copyCitation"],
  workspaceViews: [LightTable],
  requests: { addSources },
  onProjectOpened: () => overview.reset(),
  onChange: ({ library: hasChanged }) => hasChanged || tree.recount(),
  onChangeElsewhere: () => Promise.all(panes.all.map(followRearrangement)),
};
