// Copies annotations from one page, and pastes them onto others.
import type { CanvasView, Pasted, Point } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import { boundsOfAll } from "../../kit/geometry/outline";
import { offsetWithin } from "../../kit/geometry/transform";
import { t } from "../../kit/messages/t";
import { notices } from "../../kit/notices/notices.svelte";
import { report } from "../../kit/notices/report";
import { stageOf } from "../../stage/stage.svelte";
import type { Pane } from "../../state/pane.svelte";
import { saveQueue } from "../../state/saveQueue";

/** How far a copy on the same page lies from its original, in screen pixels. */
const OFFSET = 16;

export interface Copied {
  from: number;
  ids: string[];
  /** Shapes in pixels and places on the world cannot stand in for each other. */
  inPixels: boolean;
}

class ShapeClipboard {
  copied = $state.raw<Copied | null>(null);
  /** Nothing can have been put on the system's clipboard since. */
  isLatest = false;

  copy(copied: Copied) {
    this.copied = copied;
    this.isLatest = true;
    const listening = new AbortController();
    const outdate = () => {
      this.isLatest = false;
      listening.abort();
    };
    for (const type of ["blur", "copy", "cut"])
      addEventListener(type, outdate, { signal: listening.signal });
    notices.tell(t("paste.copied", { count: copied.ids.length }));
  }
}

export const clipboard = new ShapeClipboard();

/** Only shapes are copied: a passage or a time means nothing on another canvas. */
export function selectedShapes(pane: Pane): Copied | null {
  const { canvas, selected } = pane;
  const ids = selected.filter(({ regions }) => regions.length > 0).map(({ id }) => id);
  return canvas && ids.length > 0
    ? { from: canvas.key, ids, inPixels: stageOf(pane).inPixels }
    : null;
}

export function pasteOnto(copied: Copied, onto: number[], offset: Point = [0, 0]): Promise<Pasted> {
  return saveQueue.run(() =>
    call("paste_annotations", { ids: copied.ids, from: copied.from, onto, offset }),
  );
}

function offsetBeside(pane: Pane, copied: Copied): Point {
  const { surface, inPixels } = stageOf(pane);
  if (!surface || !inPixels || copied.from !== pane.canvas?.key) return [0, 0];
  const ids = new Set(copied.ids);
  const regions = pane.annotations
    .filter(({ id }) => ids.has(id))
    .flatMap(({ regions }) => regions);
  const by = Math.ceil(OFFSET * surface.unit);
  return offsetWithin(boundsOfAll(regions.map(({ shape }) => shape)), [by, by], surface.page);
}

/** The copies end up selected, ready to be moved. */
export async function pasteHere(pane: Pane, canvas: CanvasView, copied: Copied) {
  const { ids, problems } = await pasteOnto(copied, [canvas.key], offsetBeside(pane, copied));
  await pane.catchUp();
  pane.selectMany(ids);
  const outcome = t("paste.done", { count: ids.length });
  if (ids.length < copied.ids.length) report(outcome, problems);
  else if (problems.length > 0) report(outcome, [], problems);
}
