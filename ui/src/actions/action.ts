import type { Icon } from "../widgets/icon";

/** Something a person can ask for. Its label is the message `action.ID`. */
export interface Action {
  run: () => unknown;
  /** The first is the one shown. "Mod" is Cmd on macOS and Ctrl elsewhere. */
  keys?: string[];
  icon?: Icon;
  enabled?: () => boolean;
  /** For tools and switches. */
  checked?: () => boolean;
  /** Replaces the usual label, where that depends on the moment. */
  label?: () => string | null;
}

/** An action that needs something, and is disabled while `subject` gives nothing. */
export function needing<Subject>(
  subject: () => Subject | null | undefined | false,
  run: (subject: Subject) => unknown,
): Pick<Action, "run" | "enabled"> {
  return {
    enabled: () => Boolean(subject()),
    run() {
      const present = subject();
      return present && run(present);
    },
  };
}
