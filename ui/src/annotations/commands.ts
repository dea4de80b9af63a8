// What the menus and keys do to the annotations of the open page.
import type { Point, Shape, TimeRange } from "../api/bindings";
import { call } from "../api/call";
import { notices } from "../feedback/notices.svelte";
import { offsetWithin } from "../geometry/transform";
import { t } from "../i18n/t";
import { isWorld } from "../library/canvasState";
import { rangeForShape } from "../recordings/marking";
import { layout } from "../shell/layout.svelte";
import { stage } from "../stage/stage.svelte";
import { focusSoon } from "../widgets/focus";
import { page } from "./page.svelte";
import { saveQueue } from "./saveQueue";

/** In screen pixels. */
const DUPLICATE_OFFSET = 16;

export async function focusEditor(field: "note" | "tag") {
  layout.panels.annotationsOpen = true;
  const element = await focusSoon(`[data-field="${field}"]`);
  // A note shown with its formatting has a button in place of a field.
  if (element instanceof HTMLButtonElement) element.click();
}

/** Draw, type, move on: a new annotation has the cursor in its note. */
export function annotate(shape: Shape | null, time?: TimeRange) {
  page.begin(shape, shape && page.canvas?.kind === "video" ? rangeForShape() : time);
  stage.shapesHidden = false;
  void focusEditor("note");
}

export async function annotateSvg(svg: string) {
  if (page.canvas) annotate(await call("parse_svg", { canvas: page.canvas.key, svg }));
}

export function restore(ids: string[]) {
  return saveQueue.run(() => call("restore_annotations", { ids }));
}

export async function trashSelection() {
  const { selection } = page;
  if (!selection) return;
  page.select(null);
  stage.focus();
  await saveQueue.run(async () => {
    if (!selection.view) return;
    const ids = [selection.view.id];
    await call("delete_annotations", { ids });
    const run = () => restore(ids).catch(notices.fail);
    notices.tell(t("trash.moved"), { label: t("trash.restore"), run });
  });
}

export async function duplicateSelection() {
  const { selection } = page;
  const { surface } = stage;
  if (!selection) return;
  const by = surface && !isWorld(page.canvas) ? Math.ceil(DUPLICATE_OFFSET * surface.unit) : 0;
  const offset = selection.regions.reduce(
    (most: Point, { shape }) => (surface ? offsetWithin(shape, most, surface.page) : most),
    [by, by],
  );
  await saveQueue.run(async () => {
    const { canvas, view } = selection;
    if (!view) return;
    const copy = await call("duplicate_annotation", { canvas, id: view.id, offset });
    page.accept(canvas, copy);
    page.select(copy.id);
  });
}

export function selectNeighbour(step: 1 | -1) {
  const { shown, selection } = page;
  const index = shown.findIndex(({ id }) => id === selection?.view?.id);
  const next = shown.at(index < 0 ? Math.min(step, 0) : (index + step) % shown.length);
  page.select(next?.id ?? null);
  stage.revealSelection();
}
