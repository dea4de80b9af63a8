import { type Action, needing } from "../actions/action";
import { focusEditor } from "../annotations/commands";
import { page } from "../annotations/page.svelte";
import { saveQueue } from "../annotations/saveQueue";
import { call } from "../api/call";
import { type Mark, marked } from "./marked.svelte";

function annotateMarked(mark: Mark) {
  page.begin(null);
  page.selection?.setMark(mark);
  marked.current = null;
  return focusEditor("note");
}

function movable() {
  const [{ selection }, mark] = [page, marked.current];
  if (selection?.view?.scope.kind !== "passage" || !mark || !("span" in mark)) return null;
  return { canvas: selection.canvas, id: selection.view.id, span: mark.span };
}

export const documentActions = {
  annotateMarked: { keys: ["A"], ...needing(() => marked.current, annotateMarked) },
  movePassage: needing(movable, async (args) => {
    page.accept(args.canvas, await saveQueue.run(() => call("move_passage", args)));
    getSelection()?.collapseToEnd();
  }),
} satisfies Record<string, Action>;
