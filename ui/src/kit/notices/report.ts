// Says how a piece of work ended.
import type { Problem } from "../api/bindings";
import { t } from "../messages/t";
import { openDialog } from "../widgets/openDialog";
import { notices } from "./notices.svelte";
import ProblemsDialog from "./ProblemsDialog.svelte";

/**
 * Says how work ended: in a dialog if some of it failed, otherwise in passing. `remarks` are worth
 * knowing, but not worth an interruption.
 */
export function report(outcome: string, problems: Problem[], remarks: Problem[] = []) {
  const run = () => openDialog(ProblemsDialog, { title: outcome, problems, remarks });
  if (problems.length > 0) void run();
  else if (remarks.length === 0) notices.tell(outcome);
  else notices.tell(outcome, { label: t("report.remarks", { count: remarks.length }), run });
}
