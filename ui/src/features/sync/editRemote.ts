// Opens the dialog for a remote's settings, once those that are stored apart have been read.
import type { Remote, Sharing } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import { openDialog } from "../../kit/widgets/openDialog";
import RemoteDialog from "./RemoteDialog.svelte";

const DEFAULT_SHARING: Sharing = {
  viewer: "manifest",
  forwardRemotes: false,
  forwardManifests: false,
};

/** With null it adds a remote. Resolves when the dialog has closed. */
export async function editRemote(remote: Remote | null) {
  const sharing = remote ? await call("remote_sharing", { name: remote.name }) : DEFAULT_SHARING;
  await openDialog(RemoteDialog, { remote, sharing });
}
