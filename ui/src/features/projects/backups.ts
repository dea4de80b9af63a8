// Checks the project, saves a copy of it, and offers its backups.
import { call } from "../../kit/api/call";
import { fileName } from "../../kit/messages/format";
import { t } from "../../kit/messages/t";
import { jobs } from "../../kit/notices/jobs.svelte";
import { notices } from "../../kit/notices/notices.svelte";
import { report } from "../../kit/notices/report";
import { chooseDestination } from "../../kit/widgets/fileDialogs";
import { openDialog } from "../../kit/widgets/openDialog";
import { saveQueue } from "../../state/saveQueue";
import { session } from "../../state/session.svelte";
import BackupsDialog from "./BackupsDialog.svelte";
import { projectFiles } from "./projectFiles";

export async function checkProject() {
  const { damage, files, annotations, canvases } = await jobs.run(
    t("check.job"),
    () => call("check", {}),
    { cancellable: false },
  );
  const outcome =
    damage.length > 0 ? "check.damaged" : files.length > 0 ? "check.files" : "check.allWell";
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
  // If the backups cannot be listed either, the first failure is still the one to report.
  const backups = await call("backups", { project }).catch(() => []);
  const button = {
    label: t("action.backups"),
    run: () => showBackups(project).catch(notices.fail),
  };
  notices.failWith(error, backups.length > 0 ? button : undefined);
}
