import { type Action, needing } from "../actions/action";
import { page } from "../annotations/page.svelte";
import { saveQueue } from "../annotations/saveQueue";
import { call } from "../api/call";
import { chosenSource } from "../library/navigation";
import { openDialog } from "../widgets/openDialog";
import LinkDialog from "./LinkDialog.svelte";
import RefusalsDialog from "./RefusalsDialog.svelte";
import RemoteDialog from "./RemoteDialog.svelte";
import { remotes } from "./remotes.svelte";
import RemotesDialog from "./RemotesDialog.svelte";
import { previewAll, syncAll } from "./syncing";

const enabled = () => remotes.list.length > 0;
const keptLocal = () => remotes.standingOf(page.selection?.view)?.keptLocal ?? false;

function localSource() {
  const source = chosenSource();
  return (source?.kind === "folder" || source?.kind === "file") && source;
}

export const syncActions = {
  sync: { keys: ["Mod+Shift+S"], enabled, run: () => syncAll() },
  previewSync: { enabled, run: () => previewAll() },
  refusals: { enabled, run: () => openDialog(RefusalsDialog, {}) },
  keepLocal: {
    checked: keptLocal,
    ...needing(
      () => enabled() && page.selection?.view,
      async ({ id }) => {
        await saveQueue.run(() => call("keep_local", { id, local: !keptLocal() }));
        await remotes.refresh();
      },
    ),
  },
  link: needing(localSource, async (source) =>
    openDialog(LinkDialog, { source, linked: await call("links", { source: source.key }) }),
  ),
  addRemote: { run: () => openDialog(RemoteDialog, { remote: null }) },
  remotes: { run: () => openDialog(RemotesDialog, {}) },
} satisfies Record<string, Action>;
