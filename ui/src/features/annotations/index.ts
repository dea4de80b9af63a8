// The list of annotations and their editor, and the actions on the selected one.
import Copy from "@lucide/svelte/icons/copy";
import MessageSquarePlus from "@lucide/svelte/icons/message-square-plus";
import Reply from "@lucide/svelte/icons/reply";
import Trash2 from "@lucide/svelte/icons/trash-2";
import { type Action, type Actions, needing } from "../../kit/actions/action";
import type { Review } from "../../kit/api/bindings";
import { focusSoon } from "../../kit/widgets/focus";
import { annotate, focusEditor } from "../../state/annotating";
import type { Extension } from "../../state/extensions";
import { layout } from "../../state/layout.svelte";
import { isLoose, reviewEach } from "../../state/manyEdits.svelte";
import type { Pane } from "../../state/pane.svelte";
import {
  annotateDraftSelector,
  duplicateSelection,
  selectNeighbour,
  trashSelection,
} from "./commands";
import ReviewBadge from "./ReviewBadge.svelte";
import { reviewIcons } from "./reviewIcons";

function actions(pane: Pane): Actions {
  const hasPage = () => pane.canvas !== null;
  const hasSelection = () => pane.selection !== null;
  const mayChange = () => pane.selection?.readOnly === false || pane.many.length > 0;
  const hasAnnotations = () => pane.shown.length > 0;

  function reviewAs(review: Review): Action {
    const checked = () =>
      pane.selected.length > 0 && pane.selected.every((view) => view.review === review);
    function run() {
      const next = checked() ? null : review;
      if (pane.selection) pane.selection.setReview(next);
      else reviewEach(pane.many, next);
    }
    return {
      icon: reviewIcons[review],
      checked,
      enabled: () => mayChange() && pane.selected.length > 0,
      run,
    };
  }

  function write(transcribing: boolean) {
    layout.panels.transcribing = transcribing;
    return focusEditor("text");
  }

  function filter() {
    layout.panels.annotationsOpen = true;
    return focusSoon("#annotation-filter");
  }

  return {
    duplicate: {
      keys: ["Mod+D"],
      icon: Copy,
      enabled: hasSelection,
      run: () => duplicateSelection(pane),
    },
    delete: {
      keys: ["Delete", "Backspace"],
      icon: Trash2,
      enabled: () => pane.selection?.isFixed === false || pane.many.some(isLoose),
      run: () => trashSelection(pane),
    },
    filter: { keys: ["Mod+Shift+F"], enabled: hasPage, run: filter },
    pageNote: {
      keys: ["N"],
      icon: MessageSquarePlus,
      enabled: hasPage,
      run() {
        layout.panels.transcribing = false;
        annotate(pane, null);
      },
    },
    annotateSelection: {
      keys: ["A"],
      ...needing(
        () => pane.draftSelector,
        (selector) => annotateDraftSelector(pane, selector),
      ),
    },
    editNote: { keys: ["Mod+Shift+E"], enabled: hasSelection, run: () => write(false) },
    editTranscription: {
      keys: ["Mod+Shift+T"],
      enabled: () => hasSelection() && !pane.selection?.parent,
      run: () => write(true),
    },
    reply: {
      icon: Reply,
      ...needing(
        () => pane.selection?.view,
        (view) => {
          pane.beginReply(view);
          return focusEditor("text");
        },
      ),
    },
    addTag: { keys: ["T"], enabled: mayChange, run: () => focusEditor("tag") },
    markPending: reviewAs("pending"),
    approve: { keys: ["Y"], ...reviewAs("approved") },
    reject: { keys: ["X"], ...reviewAs("rejected") },
    previousAnnotation: {
      keys: ["["],
      enabled: hasAnnotations,
      run: () => selectNeighbour(pane, -1),
    },
    nextAnnotation: { keys: ["]"], enabled: hasAnnotations, run: () => selectNeighbour(pane, 1) },
  };
}

export const annotationsExtension: Extension = { actions, rowBadges: [ReviewBadge] };
