// The actions of the window itself: its panels, the command palette and help.
import PanelLeft from "@lucide/svelte/icons/panel-left";
import PanelRight from "@lucide/svelte/icons/panel-right";
import type { Actions } from "../kit/actions/action";
import { openDialog } from "../kit/widgets/openDialog";
import { layout } from "../state/layout.svelte";
import type { Pane } from "../state/pane.svelte";
import CommandPalette from "./CommandPalette.svelte";
import KeysDialog from "./KeysDialog.svelte";

const toggle = (panel: "libraryOpen" | "annotationsOpen") => ({
  checked: () => layout.panels[panel],
  run: () => (layout.panels[panel] = !layout.panels[panel]),
});

export const windowActions = (pane: Pane): Actions => ({
  toggleLibrary: { keys: ["Mod+1"], icon: PanelLeft, ...toggle("libraryOpen") },
  toggleAnnotations: { keys: ["Mod+2"], icon: PanelRight, ...toggle("annotationsOpen") },
  palette: { keys: ["Mod+K"], run: () => openDialog(CommandPalette, { pane }) },
  keys: { keys: ["?"], run: () => openDialog(KeysDialog, { pane }) },
});
