// Saves a region, or a page with its annotations, as a picture.
import type { CanvasView } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import { fileName } from "../../kit/messages/format";
import { t } from "../../kit/messages/t";
import { jobs } from "../../kit/notices/jobs.svelte";
import { notices } from "../../kit/notices/notices.svelte";
import { chooseDestination } from "../../kit/widgets/fileDialogs";
import { saveQueue } from "../../state/saveQueue";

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
