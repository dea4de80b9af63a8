// Imports files of annotations, and shows the report.
import type { ImportOutcome } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import { t } from "../../kit/messages/t";
import { jobs } from "../../kit/notices/jobs.svelte";
import { askCoordinateSystem } from "../../kit/widgets/askCoordinateSystem";
import { askEncoding } from "../../kit/widgets/askEncoding";
import { chooseFiles } from "../../kit/widgets/fileDialogs";
import { openDialog } from "../../kit/widgets/openDialog";
import { importableExtensions } from "../../state/formats";
import { library } from "../../state/library.svelte";
import { openCanvas } from "../../state/navigation";
import type { Pane } from "../../state/pane.svelte";
import { saveQueue } from "../../state/saveQueue";
import ImportDialog from "./ImportDialog.svelte";

export async function showImportReport(pane: Pane, report: ImportOutcome) {
  await library.refresh();
  if (report.canvas !== null) await openCanvas(pane, report.canvas);
  void openDialog(ImportDialog, { pane, report });
}

/** With `force`, every record lands on the open page, whatever image it names. */
export async function importAnnotations(pane: Pane, force: boolean) {
  const kind = {
    name: t("files.annotations"),
    extensions: await importableExtensions(),
  };
  const paths = await chooseFiles(t("import.choose"), kind);
  if (paths.length > 0) await importFiles(pane, paths, force);
}

export async function importFiles(pane: Pane, paths: string[], force = false) {
  const encoding = await askEncoding(paths);
  if (encoding === undefined) return;
  const system = await askCoordinateSystem(paths);
  if (system === undefined) return;
  await saveQueue.flush();
  const onto = pane.canvas?.key ?? null;
  await showImportReport(
    pane,
    await jobs.run(t("import.job"), (job) =>
      call("import", { job, paths, onto, force, encoding, system }),
    ),
  );
}
