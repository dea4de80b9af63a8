// Texts: plain text, Markdown and saved HTML, annotated by passage.
import FileText from "@lucide/svelte/icons/file-text";
import Quote from "@lucide/svelte/icons/quote";
import { needing } from "../../kit/actions/action";
import type { AnnotationView } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import { t } from "../../kit/messages/t";
import type { Extension } from "../../state/extensions";
import type { Pane } from "../../state/pane.svelte";
import { saveQueue } from "../../state/saveQueue";
import LostPassageSection from "./LostPassageSection.svelte";
import { DraftPassage, isLostPassage, spanOf } from "./passage";
import TextViewer from "./TextViewer.svelte";

/** What `move_passage` needs, if a passage's annotation and other words are both selected. */
function passageMove({ selection, draftSelector }: Pane) {
  if (selection?.view?.scope.kind !== "passage" || !(draftSelector instanceof DraftPassage))
    return null;
  return { canvas: selection.canvas, id: selection.view.id, span: draftSelector.span };
}

function label({ scope }: AnnotationView): string {
  if (scope.kind !== "passage") return "";
  return t(scope.span ? "scope.passage" : "scope.passageNotFound", { quote: scope.quote });
}

export const textExtension: Extension = {
  canvasKinds: {
    text: {
      Viewer: TextViewer,
      icon: FileText,
      hasEncoding: true,
      emptyHint: () => "annotations.noSelectionsHint",
      sortKey: (view) => spanOf(view)?.[0] ?? -1,
    },
  },
  scopes: {
    passage: { icon: Quote, label, filterLabel: "filter.passage", isBroken: isLostPassage },
  },
  editorSections: [{ position: "status", component: LostPassageSection }],
  actions: (pane) => ({
    movePassage: needing(
      () => passageMove(pane),
      async (args) => {
        pane.accept(args.canvas, await saveQueue.run(() => call("move_passage", args)));
        getSelection()?.collapseToEnd();
      },
    ),
  }),
};
