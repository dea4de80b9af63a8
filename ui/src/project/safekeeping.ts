import { saveQueue } from "../annotations/saveQueue";
import { call } from "../api/call";
import { jobs } from "../feedback/jobs.svelte";
import { notices } from "../feedback/notices.svelte";
import { report } from "../feedback/report";
import { fileName } from "../i18n/format";
import { t } from "../i18n/t";
import { chooseDestination } from "../widgets/fileDialogs";
import { openDialog } from "../widgets/openDialog";
import BackupsDialog from "./BackupsDialog.svelte";
import { projectFiles } from "./choosing";
import { session } from "./session.svelte";

export async function checkProject() {
  const { damage, files, annotations, canvases } = await jobs.run(
    t("check.job"),
    () => call("check", {}),
    { cancellable: false },
  );
  const outcome =
    damage.length > 0 ? "check.damaged" : files.length > 0 ? "check.files" : "check.sound";
  report(t(outcome, { annotations, canvases }), [...damage, ...files]);
}

export async function backUp() {
  const name = `${session.current.name} ${new Date().toISOString().slice(0, 10)}`;
  const path = await chooseDestination(t("backups.copy"), name, projectFiles());
  if (!path) return;
  await saveQueue.flush();
  await jobs.run(t("backups.copy"), () => call("back_up", { path }), { cancellable: false });
  notices.tell(t("picture.done", { file: fileName(path) }));
}

export async function showBackups(project: string) {
  await openDialog(BackupsDialog, { project, backups: await call("backups", { project }) });
}

/** Says why a project did not open, with its backups if it has any. */
export async function failedToOpen(project: string, error: unknown) {
  const backups = await call("backups", { project }).catch(() => []);
  const remedy = {
    label: t("action.backups"),
    run: () => showBackups(project).catch(notices.fail),
  };
  notices.failWith(error, backups.length > 0 ? remedy : undefined);
}
