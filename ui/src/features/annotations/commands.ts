// What the menus and keys do to the annotations of the open page.
import type { Point } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import { offsetWithin } from "../../kit/geometry/transform";
import { t } from "../../kit/messages/t";
import { notices } from "../../kit/notices/notices.svelte";
import { stageOf } from "../../stage/stage.svelte";
import { focusEditor, restoreFromTrash } from "../../state/annotating";
import { isLoose } from "../../state/manyEdits.svelte";
import type { Pane } from "../../state/pane.svelte";
import { panes } from "../../state/panes.svelte";
import { saveQueue } from "../../state/saveQueue";
import type { DraftSelector } from "../../state/selection.svelte";

/** In screen pixels. */
const DUPLICATE_OFFSET = 16;

export async function trashSelection(pane: Pane) {
  const { selection } = pane;
  const many = pane.many.filter(isLoose);
  const count = pane.many.length - many.length;
  pane.select(null);
  pane.focus();
  await saveQueue.run(async () => {
    // One that has only just been drawn has its id by now.
    const ids = (selection?.view ? [selection.view] : many).map(({ id }) => id);
    if (ids.length === 0) return;
    await call("delete_annotations", { ids });
    panes.showChanges();
    const run = () => restoreFromTrash(ids).catch(notices.fail);
    const moved = selection ? t("trash.moved") : t("many.trashed", { count: ids.length });
    const message = count > 0 ? `${moved} ${t("many.leftAlone", { count })}` : moved;
    notices.tell(message, { label: t("trash.restore"), run });
  });
}

export async function duplicateSelection(pane: Pane) {
  const { selection } = pane;
  const { surface, inPixels } = stageOf(pane);
  if (!selection) return;
  const by = surface && inPixels ? Math.ceil(DUPLICATE_OFFSET * surface.unit) : 0;
  const offset = selection.regions.reduce(
    (most: Point, { shape }) => (surface ? offsetWithin(shape, most, surface.page) : most),
    [by, by],
  );
  await saveQueue.run(async () => {
    const { canvas, view } = selection;
    if (!view) return;
    const copy = await call("duplicate_annotation", { canvas, id: view.id, offset });
    pane.accept(canvas, copy);
    pane.select(copy.id);
  });
}

export function selectNeighbour(pane: Pane, step: 1 | -1) {
  const { shown, selection } = pane;
  const index = shown.findIndex(({ id }) => id === selection?.view?.id);
  const next = shown.at(index < 0 ? Math.min(step, 0) : (index + step) % shown.length);
  pane.select(next?.id ?? null);
  pane.revealSelection();
}

export function annotateDraftSelector(pane: Pane, selector: DraftSelector) {
  pane.begin(null);
  pane.selection?.setDraftSelector(selector);
  pane.draftSelector = null;
  return focusEditor("text");
}
