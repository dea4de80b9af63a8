import PanelLeft from "@lucide/svelte/icons/panel-left";
import PanelRight from "@lucide/svelte/icons/panel-right";
import type { Action } from "../actions/action";
import KeysDialog from "../actions/KeysDialog.svelte";
import Palette from "../actions/Palette.svelte";
import { openDialog } from "../widgets/openDialog";
import AboutDialog from "./AboutDialog.svelte";
import { layout } from "./layout.svelte";

const toggle = (panel: "libraryOpen" | "annotationsOpen") => ({
  checked: () => layout.panels[panel],
  run: () => (layout.panels[panel] = !layout.panels[panel]),
});

export const shellActions = {
  toggleLibrary: { keys: ["Mod+1"], icon: PanelLeft, ...toggle("libraryOpen") },
  toggleAnnotations: { keys: ["Mod+2"], icon: PanelRight, ...toggle("annotationsOpen") },
  palette: { keys: ["Mod+K"], run: (): Promise<void> => openDialog(Palette, {}) },
  keys: { keys: ["?"], run: (): Promise<void> => openDialog(KeysDialog, {}) },
  about: { run: () => openDialog(AboutDialog, {}) },
} satisfies Record<string, Action>;
