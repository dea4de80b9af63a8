// Opens canvases in a pane, and turns its pages.
import { tick } from "svelte";
import type { CanvasView, SourceView } from "../kit/api/bindings";
import { call } from "../kit/api/call";
import { library } from "./library.svelte";
import type { Pane } from "./pane.svelte";

export async function showCanvas(pane: Pane, canvas: CanvasView) {
  library.highlighted = null;
  library.reveal(canvas.source);
  const opened = pane.open(canvas);
  await Promise.all([opened, library.list(canvas.source)]);
  // A listing does not notice a file that has gone or changed since it was made.
  await pane.refreshCanvas();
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
  pane.filter = "";
  pane.select(id);
  await tick();
  pane.revealSelection();
}

export async function openFirstCanvas(pane: Pane) {
  const source = library.inOrder().find(({ canvases }) => canvases > 0);
  const canvas = source && (await library.list(source.key))[0];
  if (canvas && !pane.canvas) await showCanvas(pane, canvas);
}

/** Where the open page lies in its source, counted from 1. */
export function pageNumber(pane: Pane): { number: number; of: number } | null {
  const { canvas } = pane;
  const siblings = (canvas && library.canvases.get(canvas.source)) ?? [];
  const index = siblings.findIndex(({ key }) => key === canvas?.key);
  return index < 0 ? null : { number: index + 1, of: siblings.length };
}

function neighbouringSource(pane: Pane, step: 1 | -1): SourceView | undefined {
  const filled = library.inOrder().filter(({ canvases }) => canvases > 0);
  return filled[filled.findIndex(({ key }) => key === pane.canvas?.source) + step];
}

export function canTurn(pane: Pane, step: 1 | -1): boolean {
  const place = pageNumber(pane);
  if (!place) return false;
  return place.number !== (step > 0 ? place.of : 1) || neighbouringSource(pane, step) !== undefined;
}

/** Past the end of a source comes the next one, so that loose files turn like pages. */
export async function turnPage(pane: Pane, step: 1 | -1) {
  // A canvas can be on screen before its neighbours have been listed.
  if (pane.canvas && !pageNumber(pane)) await library.list(pane.canvas.source);
  const place = pageNumber(pane);
  if (!place || !pane.canvas) return;
  let canvas = library.canvases.get(pane.canvas.source)?.[place.number - 1 + step];
  const source = canvas ? undefined : neighbouringSource(pane, step);
  if (source) canvas = (await library.list(source.key)).at(step > 0 ? 0 : -1);
  if (canvas) await showCanvas(pane, canvas);
}

/** The source that the Source menu acts on. */
export function chosenSource(pane: Pane): SourceView | undefined {
  return library.source(library.highlighted) ?? library.source(pane.canvas?.source);
}
