import { saveQueue } from "../annotations/saveQueue";
import type { CanvasView } from "../api/bindings";
import { call } from "../api/call";
import { jobs } from "../feedback/jobs.svelte";
import { notices } from "../feedback/notices.svelte";
import { fileName } from "../i18n/format";
import { t } from "../i18n/t";
import { chooseDestination } from "../widgets/fileDialogs";

async function savePicture(title: string, name: string, write: (path: string) => Promise<null>) {
  const kind = { name: t("files.pictures"), extensions: ["png", "jpg"] };
  const path = await chooseDestination(title, name, kind);
  if (!path) return;
  await saveQueue.flush();
  await jobs.run(t("picture.job"), () => write(path), { cancellable: false });
  notices.tell(t("picture.done", { file: fileName(path) }));
}

const stem = ({ label }: CanvasView) => label.replace(/\.\w{2,4}$/, "");

export function saveCrop(canvas: CanvasView, id: string) {
  const name = t("crop.fileName", { page: stem(canvas) });
  return savePicture(t("crop.title"), name, (path) => call("crop", { id, path }));
}

export function saveRendering(canvas: CanvasView, width: number | null) {
  const name = t("render.fileName", { page: stem(canvas) });
  const write = (path: string) => call("render", { canvas: canvas.key, path, width });
  return savePicture(t("render.title"), name, write);
}
