// Projects: creating, opening and backing them up, the settings, and quitting.
import Sparkles from "@lucide/svelte/icons/sparkles";
import { getCurrentWindow } from "@tauri-apps/api/window";
import { call } from "../../kit/api/call";
import { openDialog } from "../../kit/widgets/openDialog";
import type { Extension } from "../../state/extensions";
import type { Pane } from "../../state/pane.svelte";
import { session } from "../../state/session.svelte";
import { backUp, checkProject, showBackups } from "./backups";
import { switchTo } from "./lifecycle";
import { createProject, openProject } from "./projectFiles";
import ProjectsDialog from "./ProjectsDialog.svelte";
import SettingsDialog from "./SettingsDialog.svelte";

async function openSample(pane: Pane) {
  await switchTo(() => call("open_sample", {}));
  // Its first annotation says where to begin.
  pane.select(pane.annotations[0]?.id ?? null);
}

export const projectsExtension: Extension = {
  actions: (pane) => ({
    newProject: { keys: ["Mod+N"], run: () => createProject() },
    openProject: { keys: ["Mod+Shift+P"], run: () => openProject() },
    switchProject: { run: () => openDialog(ProjectsDialog, {}) },
    sample: { icon: Sparkles, run: () => openSample(pane) },
    check: { run: () => checkProject() },
    backUp: { run: () => backUp() },
    backups: { run: () => showBackups(session.current.project) },
    settings: { keys: ["Mod+,"], run: () => openDialog(SettingsDialog, {}) },
    quit: { keys: ["Mod+Q"], run: () => getCurrentWindow().close() },
  }),
};
