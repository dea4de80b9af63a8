// Removing a source, and giving a page its missing picture by attaching or relinking a file.
import type { CanvasView, SourceView } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import { t } from "../../kit/messages/t";
import { jobs } from "../../kit/notices/jobs.svelte";
import { notices } from "../../kit/notices/notices.svelte";
import ConfirmDialog from "../../kit/widgets/ConfirmDialog.svelte";
import { chooseFile, chooseFolder } from "../../kit/widgets/fileDialogs";
import { openDialog } from "../../kit/widgets/openDialog";
import { library } from "../../state/library.svelte";
import { showCanvas } from "../../state/navigation";
import type { Pane } from "../../state/pane.svelte";
import { saveQueue } from "../../state/saveQueue";
import { sourceFiles } from "./adding";
import CanvasPicker from "./CanvasPicker.svelte";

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
  await openDialog(CanvasPicker, {
    label: t("attach.page"),
    canvases: (await library.listAll()).filter(({ state }) => state !== "placeholder"),
    pick(canvas: CanvasView) {
      const args = { placeholder: key, canvas: canvas.key };
      attachAndShow(pane, () => call("attach_to_canvas", args)).catch(notices.fail);
    },
  });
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

export function removeSource({ key, label }: SourceView) {
  return openDialog(ConfirmDialog, {
    title: t("removal.title", { source: label }),
    message: t("removal.message"),
    label: t("removal.confirm"),
    run: () => saveQueue.run(() => call("remove_source", { key })),
  });
}
