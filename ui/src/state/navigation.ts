// Opens canvases in a pane, turns its pages, and says what in the library the menus act on.
import { tick } from "svelte";
import type { CanvasView, SourceView } from "../kit/api/bindings";
import { call } from "../kit/api/call";
import { library } from "./library.svelte";
import { overview } from "./overview.svelte";
import { placeOf } from "./pagePlace.svelte";
import type { Pane } from "./pane.svelte";
import { TOP, tree } from "./tree.svelte";

/** `node` is the page to show it as, where the library has the canvas more than once. */
export async function showCanvas(pane: Pane, canvas: CanvasView, node?: number) {
  tree.select([]);
  overview.view = null;
  const opened = pane.open(canvas);
  const place = await placeOf(pane).locate(node);
  await Promise.all([opened, tree.unfold(place?.ancestors ?? [])]);
  // A listing does not notice a file that has gone or changed since it was made.
  await pane.refreshCanvas();
}

export async function showPage(pane: Pane, node: number) {
  const [page] = await call("page_entries", { keys: [node] });
  if (page) await showCanvas(pane, page.canvas, node);
}

/** Opens a page, or the first in a folder or a document. */
export async function showNode(pane: Pane, node: number) {
  const [first] = await call("pages_in", { nodes: [node] });
  if (first !== undefined) await showPage(pane, first);
}

export async function openCanvas(pane: Pane, key: number) {
  const canvas = await call("canvas", { key });
  if (library.source(canvas.source)) await showCanvas(pane, canvas);
}

/** For a canvas that is now read in another way. */
export async function reopenCanvas(pane: Pane, key: number) {
  pane.close();
  await openCanvas(pane, key);
}

export async function openAnnotation(pane: Pane, canvas: number, id: string) {
  await openCanvas(pane, canvas);
  await pane.fetchOne(id);
  pane.filter = "";
  pane.select(id);
  await tick();
  pane.revealSelection();
}

/** Whatever is selected or laid over the page meanwhile stays so. */
export async function openFirstCanvas(pane: Pane) {
  const first = await call("first_page", {});
  if (!first || pane.canvas) return;
  const opened = pane.open(first.canvas);
  await Promise.all([opened, tree.unfold((await placeOf(pane).locate())?.ancestors ?? [])]);
}

/** Where the open page lies in its folder or document, counted from 1. */
export function pageNumber(pane: Pane): { number: number; of: number } | null {
  return placeOf(pane).current;
}

export function canTurn(pane: Pane, step: 1 | -1): boolean {
  return Boolean(placeOf(pane).current?.[step > 0 ? "next" : "previous"]);
}

/** Past the end of a folder comes the next one, so that loose files turn like pages. */
export function turnPage(pane: Pane, step: 1 | -1) {
  return placeOf(pane).inTurn(async (place) => {
    const node = place?.[step > 0 ? "next" : "previous"];
    const page =
      node && (tree.pages.get(node) ?? (await call("page_entries", { keys: [node] }))[0]);
    // The next turn waits only for this page's place, and not for its annotations.
    return page ? { shown: showCanvas(pane, page.canvas, page.key) } : {};
  });
}

/** The pages of the same folder or document, in order. */
export async function siblingsOf({ key }: CanvasView): Promise<CanvasView[]> {
  const place = await call("page_place", { canvas: key });
  const parent = place?.ancestors[0] ?? TOP;
  const { children } = await call("library_tree", { unfolded: [parent], filter: "" });
  const pages = await call("page_entries", { keys: place ? (children[parent] ?? []) : [] });
  return pages.map(({ canvas }) => canvas);
}

/** What is selected in the library, or else the folder that is laid out, or else the open page. */
export function chosenNodes(pane: Pane): number[] {
  if (tree.selected.size > 0) return [...tree.selected];
  const node = overview.view ? overview.folder : placeOf(pane).current?.node;
  return node ? [node] : [];
}

/** The source that the Source menu acts on. */
export function chosenSource(pane: Pane): SourceView | undefined {
  const entry = tree.entries.get(tree.cursor ?? TOP);
  return library.source(entry?.source) ?? library.source(pane.canvas?.source);
}
