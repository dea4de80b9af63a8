// Sync with remotes: its menu, and its parts of the list, the editor and the status bar.
import { type Actions, needing } from "../../kit/actions/action";
import { call } from "../../kit/api/call";
import { t } from "../../kit/messages/t";
import { openDialog } from "../../kit/widgets/openDialog";
import type { Extension } from "../../state/extensions";
import { chosenSource } from "../../state/navigation";
import type { Pane } from "../../state/pane.svelte";
import { saveQueue } from "../../state/saveQueue";
import { editRemote } from "./editRemote";
import LinkDialog from "./LinkDialog.svelte";
import PageNamesDialog from "./PageNamesDialog.svelte";
import RefusalsDialog from "./RefusalsDialog.svelte";
import { remotes } from "./remotes.svelte";
import RemotesDialog from "./RemotesDialog.svelte";
import SyncBadge from "./SyncBadge.svelte";
import { previewAll, syncAll } from "./syncing";
import SyncSection from "./SyncSection.svelte";
import SyncStatusItem from "./SyncStatusItem.svelte";

const enabled = () => remotes.list.length > 0;
const isKeptLocal = ({ selection }: Pane) =>
  remotes.syncInfoOf(selection?.view)?.keptLocal ?? false;

function localSource(pane: Pane) {
  const source = chosenSource(pane);
  return (source?.kind === "folder" || source?.kind === "file") && source;
}

const actions = (pane: Pane): Actions => ({
  sync: { keys: ["Mod+Shift+S"], enabled, run: () => syncAll(pane) },
  previewSync: { enabled, run: () => previewAll(pane) },
  refusals: { enabled, run: () => openDialog(RefusalsDialog, { pane }) },
  keepLocal: {
    checked: () => isKeptLocal(pane),
    ...needing(
      () => enabled() && pane.selection?.view,
      async ({ id }) => {
        await saveQueue.run(() => call("keep_local", { id, local: !isKeptLocal(pane) }));
        await remotes.refresh();
      },
    ),
  },
  link: needing(
    () => localSource(pane),
    async (source) =>
      openDialog(LinkDialog, { source, linked: await call("links", { source: source.key }) }),
  ),
  pageNames: needing(
    () => remotes.list.some(({ kind }) => kind === "heratio") && pane.kind?.isPage && pane.canvas,
    (canvas) => openDialog(PageNamesDialog, { canvas }),
  ),
  addRemote: { run: () => editRemote(null) },
  remotes: { run: () => openDialog(RemotesDialog, {}) },
});

const SYNC_STATES = ["local", "waiting", "partial", "synced", "conflict", "refused"] as const;

export const syncExtension: Extension = {
  actions,
  menu: {
    name: "sync",
    groups: [
      ["sync", "previewSync"],
      ["refusals", "keepLocal"],
      ["link", "pageNames"],
      ["addRemote", "remotes"],
    ],
  },
  editorSections: [{ position: "status", component: SyncSection }],
  rowBadges: [SyncBadge],
  statusItems: [SyncStatusItem],
  searchFilter: () => ({
    name: "sync",
    label: t("filter.sync"),
    options: enabled() ? SYNC_STATES.map((state) => [state, t(`syncState.${state}`)]) : [],
  }),
  isReadOnly: (view) => remotes.syncInfoOf(view)?.editable === false,
  onProjectOpened() {
    remotes.signedOut.clear();
    remotes.unreachable.clear();
    return remotes.refresh();
  },
  onChange: ({ library }) => (enabled() || library) && remotes.refresh(),
};
