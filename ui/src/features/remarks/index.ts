// What there is to know of the open page: remarks on how it is shown, and whose it is.
import { needing } from "../../kit/actions/action";
import { call } from "../../kit/api/call";
import { t } from "../../kit/messages/t";
import { notices } from "../../kit/notices/notices.svelte";
import EncodingDialog from "../../kit/widgets/EncodingDialog.svelte";
import { openDialog } from "../../kit/widgets/openDialog";
import { hasContent } from "../../state/canvasKinds";
import type { Extension } from "../../state/extensions";
import { reopenCanvas } from "../../state/navigation";
import type { Pane } from "../../state/pane.svelte";
import CreditLine from "./CreditLine.svelte";
import RemarksBanner from "./RemarksBanner.svelte";

function textFileIn({ canvas, kind }: Pane) {
  return kind?.hasEncoding && hasContent(canvas) && canvas?.path
    ? { canvas: canvas.key, path: canvas.path }
    : null;
}

async function chooseEncoding(pane: Pane, canvas: number, path: string) {
  const previews = await call("encoding_previews", { path, onlyInDoubt: false });
  if (previews.length === 0) return notices.tell(t("encoding.certain"));
  async function use(encoding: string) {
    await call("choose_encoding", { canvas, encoding });
    await reopenCanvas(pane, canvas);
  }
  await openDialog(EncodingDialog, { path, previews, use });
}

export const remarksExtension: Extension = {
  actions: (pane) => ({
    chooseEncoding: needing(
      () => textFileIn(pane),
      ({ canvas, path }) => chooseEncoding(pane, canvas, path),
    ),
  }),
  paneBanners: [RemarksBanner],
  paneFooters: [CreditLine],
};
