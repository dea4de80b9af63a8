// Puts into words what a sync has left undone without failing.
import type { SyncOutcome } from "../../kit/api/bindings";
import { t } from "../../kit/messages/t";

export function remarksOn(outcome: SyncOutcome): string[] {
  return (["hidden", "withheld", "partial", "unlinked"] as const)
    .filter((reason) => outcome[reason] > 0)
    .map((reason) => t(`sync.${reason}`, { count: outcome[reason], remote: outcome.remote }));
}
