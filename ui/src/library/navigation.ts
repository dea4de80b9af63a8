import { tick } from "svelte";
import { page } from "../annotations/page.svelte";
import type { CanvasView, SourceView } from "../api/bindings";
import { call } from "../api/call";
import { stage } from "../stage/stage.svelte";
import { library } from "./library.svelte";

export async function showCanvas(canvas: CanvasView) {
  library.highlighted = null;
  library.reveal(canvas.source);
  const opened = page.open(canvas);
  await Promise.all([opened, library.list(canvas.source)]);
  // A listing does not notice a file that has gone or changed since it was made.
  await page.refreshCanvas();
}

export async function openCanvas(key: number) {
  const canvas = await call("canvas", { key });
  if (library.source(canvas.source)) await showCanvas(canvas);
}

export async function openAnnotation(canvas: number, id: string) {
  await openCanvas(canvas);
  page.filter = "";
  page.select(id);
  await tick();
  stage.revealSelection();
}

export async function openFirstCanvas() {
  const source = library.inOrder().find(({ canvases }) => canvases > 0);
  const canvas = source && (await library.list(source.key))[0];
  if (canvas && !page.canvas) await showCanvas(canvas);
}

/** Where the open page lies in its source, counted from 1. */
export function position(): { number: number; of: number } | null {
  const { canvas } = page;
  const siblings = (canvas && library.canvases.get(canvas.source)) ?? [];
  const index = siblings.findIndex(({ key }) => key === canvas?.key);
  return index < 0 ? null : { number: index + 1, of: siblings.length };
}

function neighbouringSource(step: 1 | -1): SourceView | undefined {
  const filled = library.inOrder().filter(({ canvases }) => canvases > 0);
  return filled[filled.findIndex(({ key }) => key === page.canvas?.source) + step];
}

export function canTurn(step: 1 | -1): boolean {
  const place = position();
  if (!place) return false;
  return place.number !== (step > 0 ? place.of : 1) || neighbouringSource(step) !== undefined;
}

/** Past the end of a source comes the next one, so that loose files turn like pages. */
export async function turnPage(step: 1 | -1) {
  const place = position();
  if (!place || !page.canvas) return;
  let canvas = library.canvases.get(page.canvas.source)?.[place.number - 1 + step];
  const source = canvas ? undefined : neighbouringSource(step);
  if (source) canvas = (await library.list(source.key)).at(step > 0 ? 0 : -1);
  if (canvas) await showCanvas(canvas);
}

/** The source that the Source menu acts on. */
export function chosenSource(): SourceView | undefined {
  return library.source(library.highlighted) ?? library.source(page.canvas?.source);
}
