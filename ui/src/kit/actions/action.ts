// What an action and a menu are.
import type { MessageKey } from "../messages/language.svelte";
import type { Icon } from "../widgets/icon";

type IdIn<Key> = Key extends `action.${infer Id}` ? Id : never;
/** An action exists once the catalogue has the message `action.ID`. */
export type ActionId = IdIn<MessageKey>;
export type Actions = Partial<Record<ActionId, Action>>;

type MenuIn<Key> = Key extends `menu.${infer Name}` ? Name : never;
/** A menu of the menu bar. Each inner list is a group between separators. */
export interface MenuDefinition {
  name: MenuIn<MessageKey>;
  groups: ActionId[][];
}

/** Something a person can ask for. Its label is the message `action.ID`. */
export interface Action {
  run: () => unknown;
  /** The first is the one shown. "Mod" is Cmd on macOS and Ctrl elsewhere. */
  keys?: string[];
  /**
   * For a key that text needs too, such as Mod+C. The menu bar leaves it alone, and it acts only
   * outside text, while this says so.
   */
  takesSharedKey?: () => boolean;
  icon?: Icon;
  enabled?: () => boolean;
  /**
   * For an action whose `enabled` lags a moment behind the project, and which does nothing when there
   * is nothing to do. Its key then works during that moment too.
   */
  runsWhileDisabled?: boolean;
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
