import { getCurrentWindow } from "@tauri-apps/api/window";
import type { Action } from "../actions/action";
import { openDialog } from "../widgets/openDialog";
import { createProject, openProject } from "./choosing";
import ProjectsDialog from "./ProjectsDialog.svelte";
import SettingsDialog from "./SettingsDialog.svelte";

export const projectActions = {
  newProject: { keys: ["Mod+N"], run: () => createProject() },
  openProject: { keys: ["Mod+Shift+P"], run: () => openProject() },
  switchProject: { run: () => openDialog(ProjectsDialog, {}) },
  settings: { keys: ["Mod+,"], run: () => openDialog(SettingsDialog, {}) },
  quit: { keys: ["Mod+Q"], run: () => getCurrentWindow().close() },
} satisfies Record<string, Action>;
