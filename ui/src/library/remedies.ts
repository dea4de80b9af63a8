// What can be done about a source, or about a page that lacks its picture.
import { page } from "../annotations/page.svelte";
import { saveQueue } from "../annotations/saveQueue";
import type { CanvasView, SourceView } from "../api/bindings";
import { call } from "../api/call";
import { jobs } from "../feedback/jobs.svelte";
import { notices } from "../feedback/notices.svelte";
import { t } from "../i18n/t";
import ConfirmDialog from "../widgets/ConfirmDialog.svelte";
import { chooseFile, chooseFolder } from "../widgets/fileDialogs";
import { openDialog } from "../widgets/openDialog";
import { scanFiles } from "./adding";
import CanvasPicker from "./CanvasPicker.svelte";
import { library } from "./library.svelte";
import { showCanvas } from "./navigation";

async function attached(attach: () => Promise<CanvasView>) {
  const canvas = await saveQueue.run(attach);
  await library.refresh();
  page.close();
  await showCanvas(canvas);
  notices.tell(t("attach.done", { page: canvas.label }));
}

export async function attachFile({ key }: CanvasView) {
  const path = await chooseFile(t("attach.file"), scanFiles());
  if (path) await attached(() => call("attach", { placeholder: key, path }));
}

export async function attachToPage({ key }: CanvasView) {
  await openDialog(CanvasPicker, {
    label: t("attach.page"),
    canvases: (await library.listAll()).filter(({ state }) => state !== "placeholder"),
    pick(canvas: CanvasView) {
      const args = { placeholder: key, canvas: canvas.key };
      attached(() => call("attach_to_canvas", args)).catch(notices.fail);
    },
  });
}

export async function relink() {
  const folder = await chooseFolder(t("relink.folder"));
  if (!folder) return;
  const { found, missing } = await jobs.run(t("relink.job"), (job) =>
    call("relink", { job, folder }),
  );
  await library.refresh();
  await page.refreshCanvas();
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
