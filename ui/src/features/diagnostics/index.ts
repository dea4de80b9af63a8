// When something goes wrong that nobody asked for: failed background work, and the diagnostics for a report.
import { call } from "../../kit/api/call";
import { notices } from "../../kit/notices/notices.svelte";
import { openDialog } from "../../kit/widgets/openDialog";
import type { Extension } from "../../state/extensions";
import { watchChores } from "./chores";
import DiagnosticsDialog from "./DiagnosticsDialog.svelte";

export const diagnosticsExtension: Extension = {
  actions: () => ({
    diagnostics: {
      run: async () => openDialog(DiagnosticsDialog, { text: await call("diagnostics", {}) }),
    },
  }),
  onProjectOpened: () => void watchChores().catch(notices.fail),
};
