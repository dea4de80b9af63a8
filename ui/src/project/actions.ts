import Sparkles from "@lucide/svelte/icons/sparkles";
import { getCurrentWindow } from "@tauri-apps/api/window";
import type { Action } from "../actions/action";
import { page } from "../annotations/page.svelte";
import { call } from "../api/call";
import { openDialog } from "../widgets/openDialog";
import { createProject, openProject } from "./choosing";
import { switchTo } from "./lifecycle";
import ProjectsDialog from "./ProjectsDialog.svelte";
import { backUp, checkProject, showBackups } from "./safekeeping";
import { session } from "./session.svelte";
import SettingsDialog from "./SettingsDialog.svelte";

async function openSample() {
  await switchTo(() => call("open_sample", {}));
  // Its first annotation says where to begin.
  page.select(page.annotations[0]?.id ?? null);
}

export const projectActions = {
  newProject: { keys: ["Mod+N"], run: () => createProject() },
  openProject: { keys: ["Mod+Shift+P"], run: () => openProject() },
  switchProject: { run: () => openDialog(ProjectsDialog, {}) },
  sample: { icon: Sparkles, run: openSample },
  check: { run: () => checkProject() },
  backUp: { run: () => backUp() },
  backups: { run: () => showBackups(session.current.project) },
  settings: { keys: ["Mod+,"], run: () => openDialog(SettingsDialog, {}) },
  quit: { keys: ["Mod+Q"], run: () => getCurrentWindow().close() },
} satisfies Record<string, Action>;
