// Turns key presses into actions of the active pane.
import { shortcutOf } from "../kit/actions/shortcuts";
import { isTextField } from "../kit/widgets/focus";
import { isDialogOpen } from "../kit/widgets/openDialog";
import { registered } from "../state/extensions";
import { panes } from "../state/panes.svelte";
import { menuEntries } from "./menus";

const WHILE_TYPING = /^(Mod\+|(Page(Up|Down)|F6|(Alt|Ctrl)\+\d)$)/;

const isInText = (target: EventTarget | null) =>
  isDialogOpen() ||
  isTextField(target) ||
  (target instanceof HTMLElement && target.isContentEditable);

/** Handles a key that no control has taken for itself. */
export function performShortcut(event: KeyboardEvent) {
  if (event.defaultPrevented || event.isComposing) return;
  const shortcut = shortcutOf(event);
  if (isTextField(event.target) && !WHILE_TYPING.test(shortcut)) return;
  if (isDialogOpen() && !shortcut.startsWith("Mod+")) return;
  // Someone who has tabbed to a control means Space for that control.
  if (shortcut === "Space" && document.querySelector(":is(button, input, summary):focus-visible"))
    return;
  const pane = panes.active;
  if (!isDialogOpen() && registered("onKey").some((take) => take(pane, shortcut)))
    return event.preventDefault();
  const { actions } = pane;
  const entries = menuEntries().filter(({ id }) => {
    const { keys, takesSharedKey } = actions.get(id);
    if (!keys?.includes(shortcut)) return false;
    return !takesSharedKey || (!isInText(event.target) && takesSharedKey());
  });
  const entry =
    entries.find(({ id }) => actions.mayRun(id)) ??
    (shortcut.startsWith("Mod+") ? entries[0] : undefined);
  if (!entry) return;
  event.preventDefault();
  actions.perform(entry.id);
}
