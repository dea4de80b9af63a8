// Signs in to a remote, through the site's own page or with a token.
import type { RemoteSettings } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import { t } from "../../kit/messages/t";
import { openDialog } from "../../kit/widgets/openDialog";
import { remotes } from "./remotes.svelte";
import TokenDialog from "./TokenDialog.svelte";

/** Resolves to whether the person went through with it. */
export async function signIn(settings: RemoteSettings): Promise<boolean> {
  let done = false;
  if (settings.kind === "heratio" || settings.tokenUrl) {
    const title = t("signIn.title", { remote: settings.name });
    done = await call("sign_in_through_page", { settings, title });
  } else {
    await openDialog(TokenDialog, { settings, ondone: () => (done = true) });
  }
  if (done) remotes.signedOut.delete(settings.name);
  return done;
}
