// Opens a menu at the pointer, or at whatever has the keyboard.
import type { Point } from "../api/bindings";
import { notices } from "../notices/notices.svelte";
import { openDialog } from "../widgets/openDialog";
import type { ActionId } from "./action";
import type { ActionSet } from "./actionSet";
import ContextMenu, { type MenuItem } from "./ContextMenu.svelte";

/** An action, which is left out while it is disabled, or an item that belongs to this menu alone. */
export type MenuEntry = ActionId | MenuItem;

/** Shift-F10, or the Menu key. */
export const isMenuKey = ({ key, shiftKey }: KeyboardEvent) =>
  key === "ContextMenu" || (key === "F10" && shiftKey);

/** Without a pointer, the menu opens under a button or a list's active row, or amid anything larger. */
function placeFor(event: Event): Point {
  if (event instanceof MouseEvent && event.type === "contextmenu")
    return [event.clientX, event.clientY];
  const target =
    event.currentTarget instanceof HTMLButtonElement ? event.currentTarget : event.target;
  if (!(target instanceof Element)) return [0, 0];
  const row = document.getElementById(target.getAttribute("aria-activedescendant") ?? "");
  const { left, top, bottom, width, height } = (row ?? target).getBoundingClientRect();
  return height > 200 ? [left + width / 2, top + height / 2] : [left, bottom];
}

function itemOf(entry: MenuEntry, actions: ActionSet): MenuItem[] {
  if (typeof entry !== "string")
    return [{ ...entry, run: () => (async () => entry.run())().catch(notices.fail) }];
  if (!actions.isEnabled(entry)) return [];
  const { keys, checked } = actions.get(entry);
  const run = () => actions.perform(entry);
  return [{ label: actions.labelOf(entry), shortcut: keys?.[0], checked: checked?.(), run }];
}

/** `event` is a right click, a press of a button, or a key for which `isMenuKey` holds. */
export function openContextMenu(event: Event, actions: ActionSet, entries: MenuEntry[][]) {
  event.preventDefault();
  const groups = entries
    .map((group) => group.flatMap((entry) => itemOf(entry, actions)))
    .filter((group) => group.length > 0);
  if (groups.length > 0) void openDialog(ContextMenu, { at: placeFor(event), groups });
}
