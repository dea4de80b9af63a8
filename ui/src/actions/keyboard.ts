import { isTextField } from "../widgets/focus";
import { isDialogOpen } from "../widgets/openDialog";
import { menuEntries } from "./menus";
import { perform } from "./perform";
import { actions, isEnabled } from "./registry";
import { shortcutOf } from "./shortcuts";

const WHILE_TYPING = /^(Mod\+|Page(Up|Down)$)/;

/** Handles a key that no control has taken for itself. */
export function performShortcut(event: KeyboardEvent) {
  if (event.defaultPrevented || event.isComposing) return;
  const shortcut = shortcutOf(event);
  if (isTextField(event.target) && !WHILE_TYPING.test(shortcut)) return;
  if (isDialogOpen() && !shortcut.startsWith("Mod+")) return;
  // Someone who has tabbed to a control means Space for that control.
  if (shortcut === "Space" && document.querySelector(":is(button, input, summary):focus-visible"))
    return;
  const entries = menuEntries.filter(({ id }) => actions[id].keys?.includes(shortcut));
  const entry =
    entries.find(({ id }) => isEnabled(id)) ??
    (shortcut.startsWith("Mod+") ? entries[0] : undefined);
  if (!entry) return;
  event.preventDefault();
  perform(entry.id);
}
