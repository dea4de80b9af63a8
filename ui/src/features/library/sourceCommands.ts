// Gives a page its missing picture by attaching, replacing or relinking a file.
import type { CanvasView, PageEntry, ShapeFit } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import { t } from "../../kit/messages/t";
import { jobs } from "../../kit/notices/jobs.svelte";
import { notices } from "../../kit/notices/notices.svelte";
import { report } from "../../kit/notices/report";
import { chooseFile, chooseFolder } from "../../kit/widgets/fileDialogs";
import { openDialog } from "../../kit/widgets/openDialog";
import { library } from "../../state/library.svelte";
import { showCanvas } from "../../state/navigation";
import type { Pane } from "../../state/pane.svelte";
import { saveQueue } from "../../state/saveQueue";
import { sourceFiles } from "./adding";
import PagePicker from "./PagePicker.svelte";
import ReplaceDialog from "./ReplaceDialog.svelte";

async function attachAndShow(pane: Pane, attach: () => Promise<CanvasView>) {
  const canvas = await saveQueue.run(attach);
  await library.refresh();
  pane.close();
  await showCanvas(pane, canvas);
  notices.tell(t("attach.done", { page: canvas.label }));
}

export async function attachFile(pane: Pane, { key }: CanvasView) {
  const path = await chooseFile(t("attach.file"), sourceFiles());
  if (path) await attachAndShow(pane, () => call("attach", { placeholder: key, path }));
}

export async function attachToPage(pane: Pane, { key }: CanvasView) {
  await openDialog(PagePicker, {
    label: t("attach.page"),
    pages: (await library.allPages()).filter(({ canvas }) => canvas.state !== "placeholder"),
    pick({ canvas }: PageEntry) {
      const args = { placeholder: key, canvas: canvas.key };
      attachAndShow(pane, () => call("attach_to_canvas", args)).catch(notices.fail);
    },
  });
}

/** Offers to make `path`, or else a file to be chosen, the file of a page whose own is missing or has changed. */
export async function offerReplacement(pane: Pane, canvas: CanvasView, given?: string) {
  const path = given ?? (await chooseFile(t("replace.choose"), sourceFiles()));
  if (!path) return;
  await saveQueue.flush();
  const look = () => call("preview_replacement", { canvas: canvas.key, path });
  const proposal = await jobs.run(t("replace.job"), look, { cancellable: false });
  async function replace(fit: ShapeFit | null) {
    if (!path) return;
    const replaced = await saveQueue.run(() =>
      call("replace_file", { canvas: canvas.key, path, fit }),
    );
    await library.refresh();
    pane.close();
    await showCanvas(pane, replaced.canvas);
    report(t("replace.done", { page: canvas.label }), [], replaced.remarks);
  }
  await openDialog(ReplaceDialog, { canvas, path, proposal, replace });
}

export async function relink(pane: Pane) {
  const folder = await chooseFolder(t("relink.folder"));
  if (!folder) return;
  const { found, missing } = await jobs.run(t("relink.job"), (job) =>
    call("relink", { job, folder }),
  );
  await library.refresh();
  await pane.refreshCanvas();
  const rest = missing > 0 ? t("relink.missing", { count: missing }) : "";
  notices.tell(`${t("relink.found", { count: found })} ${rest}`);
}
