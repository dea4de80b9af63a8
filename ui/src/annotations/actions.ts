import Copy from "@lucide/svelte/icons/copy";
import History from "@lucide/svelte/icons/history";
import MessageSquarePlus from "@lucide/svelte/icons/message-square-plus";
import Redo2 from "@lucide/svelte/icons/redo-2";
import Reply from "@lucide/svelte/icons/reply";
import Trash2 from "@lucide/svelte/icons/trash-2";
import Undo2 from "@lucide/svelte/icons/undo-2";
import { type Action, needing } from "../actions/action";
import type { AnnotationView, Review } from "../api/bindings";
import { call } from "../api/call";
import { t } from "../i18n/t";
import { layout } from "../shell/layout.svelte";
import { remotes } from "../sync/remotes.svelte";
import { focusSoon } from "../widgets/focus";
import { openDialog } from "../widgets/openDialog";
import {
  annotate,
  duplicateSelection,
  focusEditor,
  selectNeighbour,
  trashSelection,
} from "./commands";
import { history } from "./history.svelte";
import HistoryDialog from "./HistoryDialog.svelte";
import { page } from "./page.svelte";
import { reviewIcons } from "./reviewIcons";
import { saveQueue } from "./saveQueue";
import TrashDialog from "./TrashDialog.svelte";

const hasPage = () => page.canvas !== null;
const hasSelection = () => page.selection !== null;
const mayChange = () => hasSelection() && !remotes.isLocked(page.selection?.view);
const hasAnnotations = () => page.shown.length > 0;

function historyStep(direction: "undo" | "redo"): Action {
  return {
    // What is still on its way to disk can be undone too.
    enabled: () =>
      history.next[direction] !== null || (direction === "undo" && saveQueue.status === "saving"),
    label() {
      const kind = history.next[direction];
      return kind && t(`history.${direction}`, { change: t(`change.${kind}`) });
    },
    run: () => history.step(direction),
  };
}

function reviewAs(review: Review): Action {
  const checked = () => page.selection?.view?.review === review;
  return {
    icon: reviewIcons[review],
    checked,
    ...needing(
      () => mayChange() && page.selection?.view && page.selection,
      (selection) => selection.setReview(checked() ? null : review),
    ),
  };
}

async function showVersions({ id }: AnnotationView) {
  await openDialog(HistoryDialog, {
    id,
    versions: await saveQueue.run(() => call("history", { id })),
  });
}

function filter() {
  layout.panels.annotationsOpen = true;
  return focusSoon("#annotation-filter");
}

export const annotationActions = {
  undo: { keys: ["Mod+Z"], icon: Undo2, ...historyStep("undo") },
  redo: { keys: ["Mod+Shift+Z", "Mod+Y"], icon: Redo2, ...historyStep("redo") },
  duplicate: {
    keys: ["Mod+D"],
    icon: Copy,
    enabled: hasSelection,
    run: () => duplicateSelection(),
  },
  delete: {
    keys: ["Delete", "Backspace"],
    icon: Trash2,
    enabled: mayChange,
    run: () => trashSelection(),
  },
  trash: { run: () => openDialog(TrashDialog, {}) },
  filter: { keys: ["Mod+Shift+F"], enabled: hasPage, run: filter },
  pageNote: { keys: ["N"], icon: MessageSquarePlus, enabled: hasPage, run: () => annotate(null) },
  editNote: { enabled: hasSelection, run: () => focusEditor("note") },
  reply: {
    icon: Reply,
    ...needing(
      () => page.selection?.view,
      (view) => {
        page.beginReply(view);
        return focusEditor("note");
      },
    ),
  },
  addTag: { keys: ["T"], enabled: mayChange, run: () => focusEditor("tag") },
  markPending: reviewAs("pending"),
  approve: { keys: ["Y"], ...reviewAs("approved") },
  reject: { keys: ["X"], ...reviewAs("rejected") },
  versions: { icon: History, ...needing(() => page.selection?.view, showVersions) },
  previousAnnotation: { keys: ["["], enabled: hasAnnotations, run: () => selectNeighbour(-1) },
  nextAnnotation: { keys: ["]"], enabled: hasAnnotations, run: () => selectNeighbour(1) },
} satisfies Record<string, Action>;
