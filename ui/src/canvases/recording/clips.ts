// Saves the time range of an annotation as a file of its own.
import type { AnnotationView, CanvasView } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import { fileName } from "../../kit/messages/format";
import { t } from "../../kit/messages/t";
import { jobs } from "../../kit/notices/jobs.svelte";
import { notices } from "../../kit/notices/notices.svelte";
import { formatTime, rangeOf } from "../../kit/time/time";
import { chooseDestination } from "../../kit/widgets/fileDialogs";
import { saveQueue } from "../../state/saveQueue";

/** Without ffmpeg, only a film's sound can be saved. */
export async function saveClip(canvas: CanvasView, view: AnnotationView, hasFfmpeg: boolean) {
  const isFilm = canvas.kind === "video";
  const kind =
    isFilm && hasFfmpeg
      ? { name: t("clip.films"), extensions: ["mp4", "webm", "wav"] }
      : { name: t("clip.sounds"), extensions: ["wav"] };
  const start = formatTime(Math.floor(rangeOf(view)?.start ?? 0), 0);
  const name = `${canvas.label.replace(/\.\w{2,4}$/, "")} ${start}`;
  const path = await chooseDestination(t("clip.title"), name, kind);
  if (!path) return;
  await saveQueue.flush();
  await jobs.run(t("clip.job"), (job) => call("save_clip", { job, id: view.id, path }));
  notices.tell(t(isFilm && !hasFfmpeg ? "clip.soundOnly" : "clip.done", { file: fileName(path) }));
}
