// What Postil is, and the licences of what comes with it.
import { openDialog } from "../../kit/widgets/openDialog";
import type { Extension } from "../../state/extensions";
import AboutDialog from "./AboutDialog.svelte";

export const aboutExtension: Extension = {
  actions: () => ({ about: { run: () => openDialog(AboutDialog, {}) } }),
};
