// Dragging a link from one annotation to another, in either pane or in the list.
import type { AnnotationView, Point } from "../../kit/api/bindings";
import { t } from "../../kit/messages/t";
import { notices } from "../../kit/notices/notices.svelte";
import { openDialog } from "../../kit/widgets/openDialog";
import { type PointerMode, stageOf } from "../../stage/stage.svelte";
import { wordsOf } from "../../state/describe";
import type { Pane } from "../../state/pane.svelte";
import { panes } from "../../state/panes.svelte";
import { definePaneState } from "../../state/paneState";
import RelateDialog, { type End } from "./RelateDialog.svelte";

export const endOf = (view: AnnotationView): End => ({ id: view.id, words: wordsOf(view) });

/** The line that is being dragged, in the window's pixels. */
export const dragged = $state<{ line: [Point, Point] | null }>({ line: null });

function targetOf(event: PointerEvent, from: AnnotationView): [Pane, AnnotationView] | null {
  const element = document.elementFromPoint(event.clientX, event.clientY);
  const pane = panes.all.find((one) => one.element?.contains(element)) ?? panes.active;
  const row = element?.closest<HTMLElement>("[data-annotation]")?.dataset.annotation;
  const stage = stageOf(pane);
  const at = element?.closest("[data-viewer]") && stage.surface?.pointAt(event);
  if (at) stage.reachAt(at)?.catch(notices.fail);
  const here = at ? stage.annotationsAt(at) : pane.shown.filter(({ id }) => id === row);
  const view = here.find(({ id }) => id !== from.id);
  return view ? [pane, view] : null;
}

function beginDrag(from: AnnotationView) {
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  function end() {
    listening.abort();
    dragged.line = null;
  }
  function onmove(event: PointerEvent) {
    const at: Point = [event.clientX, event.clientY];
    dragged.line = [dragged.line?.[0] ?? at, at];
    const [over, view] = targetOf(event, from) ?? [];
    for (const pane of panes.all) pane.hovered = (pane === over && view) || null;
  }
  function onup(event: PointerEvent) {
    const [, to] = (dragged.line && targetOf(event, from)) ?? [];
    end();
    if (to) void openDialog(RelateDialog, { from: endOf(from), to: endOf(to) });
    else notices.tell(t("hint.dragLink"));
  }
  addEventListener("pointermove", onmove, options);
  addEventListener("pointerup", onup, options);
  addEventListener("pointercancel", end, options);
  addEventListener("keydown", ({ key }) => key === "Escape" && end(), options);
}

export const linkingModeOf = definePaneState((pane): PointerMode => ({
  hint: () => t("hint.dragLink"),
  cursor: "alias",
  press(at) {
    const [from] = stageOf(pane).annotationsAt(at);
    if (!from) return null;
    pane.select(from.id);
    beginDrag(from);
    // The drag may leave the stage, so it is followed on the window.
    return () => {};
  },
}));
