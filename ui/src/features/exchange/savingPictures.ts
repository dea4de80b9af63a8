// Saves a region, or a page with its annotations, as a picture.
import type { CanvasView } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import { fileName } from "../../kit/messages/format";
import { t } from "../../kit/messages/t";
import { jobs } from "../../kit/notices/jobs.svelte";
import { notices } from "../../kit/notices/notices.svelte";
import { chooseDestination } from "../../kit/widgets/fileDialogs";
import { pageViews, PLAIN_VIEW } from "../../state/pageViews";
import { saveQueue } from "../../state/saveQueue";

async function savePicture(title: string, name: string, write: (path: string) => Promise<null>) {
  const kind = { name: t("files.pictures"), extensions: ["png", "jpg"] };
  const path = await chooseDestination(title, name, kind);
  if (!path) return;
  await saveQueue.flush();
  await jobs.run(t("picture.job"), () => write(path), { cancellable: false });
  notices.tell(t("picture.done", { file: fileName(path) }));
}

/** Whether a page is shown turned, or in other tones than its file's. */
export function isAdjusted(canvas: CanvasView): boolean {
  const view: Record<string, unknown> = { ...pageViews.of(canvas), millimetresPerUnit: null };
  return Object.entries(PLAIN_VIEW).some(([name, plain]) => view[name] !== plain);
}

const stem = ({ label }: CanvasView) => label.replace(/\.\w{2,4}$/, "");

export function saveCrop(canvas: CanvasView, id: string, asShown: boolean) {
  const name = t("crop.fileName", { page: stem(canvas) });
  return savePicture(t("crop.title"), name, (path) => call("crop", { id, path, asShown }));
}

export function saveRendering(canvas: CanvasView, width: number | null, asShown: boolean) {
  const name = t("render.fileName", { page: stem(canvas) });
  const write = (path: string) => call("render", { canvas: canvas.key, path, width, asShown });
  return savePicture(t("render.title"), name, write);
}
