// The right-click menu of folders, documents and pages, wherever they are listed.
import { openContextMenu } from "../kit/actions/contextMenu";
import type { Pane } from "./pane.svelte";
import { tree } from "./tree.svelte";

export function openLibraryMenu(pane: Pane, node: number, event: Event) {
  if (!tree.selected.has(node)) tree.select([node]);
  openContextMenu(event, pane.actions, [
    ["describe", "copyCitation", "renameNode"],
    ["lightTable", "descriptionTable", "searchWithin"],
    ["groupPages", "splitDocument", "ungroup", "moveTo", "newFolder"],
    ["checkFolder", "export"],
    ["removeSource"],
  ]);
}
