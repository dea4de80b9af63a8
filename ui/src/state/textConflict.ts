// The failure of a write whose text was changed by someone else after the typing began.
import type { Keep } from "../kit/api/bindings";
import { t } from "../kit/messages/t";

export class TextConflict extends Error {
  constructor(
    /** The text that is stored now; empty if it was removed. */
    readonly theirs: string,
    /** Settles the conflict as the person has chosen. */
    readonly keep: (choice: Keep) => void,
  ) {
    super(t("textConflict.message"));
  }
}
