// What the tree and the light table have in common: their rows' pointer events, and the keys that arrange.
import type { HTMLAttributes } from "svelte/elements";
import { isMenuKey } from "../../kit/actions/contextMenu";
import { shortcutOf } from "../../kit/actions/shortcuts";
import type { ActionId } from "../../kit/actions/action";
import { openLibraryMenu } from "../../state/libraryMenu";
import { chosenNodes } from "../../state/navigation";
import type { Pane } from "../../state/pane.svelte";
import { tree } from "../../state/tree.svelte";
import { dragging } from "./dragging.svelte";

export function rowAttributes(pane: Pane, node: number): HTMLAttributes<HTMLDivElement> {
  return {
    "data-node": node,
    "data-drop": dragging.sideOf(node),
    onpointerdown: (event) => dragging.begin(event, node),
    oncontextmenu: (event) => openLibraryMenu(pane, node, event),
  };
}

/** `keys` are the list's own shortcuts, and `all` is what Select all takes. Says whether the key was one of them. */
export function handleListKey(
  event: KeyboardEvent,
  pane: Pane,
  node: number,
  keys: Partial<Record<string, ActionId>>,
  all: () => number[],
): boolean {
  const shortcut = shortcutOf(event);
  const action = shortcut === "Delete" ? "removeSource" : keys[shortcut];
  if (isMenuKey(event)) openLibraryMenu(pane, node, event);
  else if (shortcut === "Mod+A") tree.select([...all().filter((key) => key !== node), node]);
  else if (action) {
    // A page that has just been clicked is not the open one yet.
    if (tree.selected.size === 0 && chosenNodes(pane)[0] !== node) tree.select([node]);
    pane.actions.perform(action);
  } else return false;
  event.preventDefault();
  return true;
}
