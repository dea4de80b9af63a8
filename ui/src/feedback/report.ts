import type { Problem } from "../api/bindings";
import { openDialog } from "../widgets/openDialog";
import { notices } from "./notices.svelte";
import ProblemsDialog from "./ProblemsDialog.svelte";

/** Says how work ended: in passing if all went well, otherwise in a dialog that lists what did not. */
export function report(outcome: string, problems: Problem[]) {
  if (problems.length === 0) notices.tell(outcome);
  else void openDialog(ProblemsDialog, { title: outcome, problems });
}
