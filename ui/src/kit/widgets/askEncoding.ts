// Asks for the encoding of files before they are read, where it cannot be told for sure.
import { call } from "../api/call";
import EncodingDialog from "./EncodingDialog.svelte";
import { openDialog } from "./openDialog";

/** Gives null where there is no doubt, and undefined if the person cancels. One answer serves all the files. */
export async function askEncoding(paths: string[]): Promise<string | null | undefined> {
  for (const path of paths) {
    const previews = await call("encoding_previews", { path, onlyInDoubt: true });
    if (previews.length === 0) continue;
    let chosen: string | undefined;
    await openDialog(EncodingDialog, {
      path,
      previews,
      use: (encoding: string) => (chosen = encoding),
    });
    return chosen;
  }
  return null;
}
