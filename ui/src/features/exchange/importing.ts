// Imports files of annotations or of pages' text, and shows the report.
import type { Commands, ImportOutcome } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import { t } from "../../kit/messages/t";
import { jobs } from "../../kit/notices/jobs.svelte";
import { askCoordinateSystem } from "../../kit/widgets/askCoordinateSystem";
import { askEncoding } from "../../kit/widgets/askEncoding";
import { chooseFile, chooseFiles } from "../../kit/widgets/fileDialogs";
import { openDialog } from "../../kit/widgets/openDialog";
import { importableExtensions, PAGE_TEXT_EXTENSIONS } from "../../state/formats";
import { library } from "../../state/library.svelte";
import { openCanvas } from "../../state/navigation";
import type { Pane } from "../../state/pane.svelte";
import { saveQueue } from "../../state/saveQueue";
import ImportDialog from "./ImportDialog.svelte";

type ImportRequest = Omit<Commands["import"]["args"], "job">;

async function runImport(pane: Pane, request: ImportRequest) {
  await saveQueue.flush();
  const report = await jobs.run(t("import.job"), (job) => call("import", { job, ...request }));
  await showImportReport(pane, report, request);
}

/** With the `request` that led to it, the report can offer to import again over corrections. */
export async function showImportReport(pane: Pane, report: ImportOutcome, request?: ImportRequest) {
  await library.refresh();
  if (report.canvas !== null) await openCanvas(pane, report.canvas);
  const overwrite = request && (() => runImport(pane, { ...request, overwriteCorrections: true }));
  void openDialog(ImportDialog, { pane, report, overwrite });
}

export async function importPageText(pane: Pane) {
  const kind = { name: t("files.pageText"), extensions: PAGE_TEXT_EXTENSIONS };
  const path = await chooseFile(t("import.chooseText"), kind);
  if (path) await importFiles(pane, [path], true);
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
  await runImport(pane, { paths, onto: pane.canvas?.key ?? null, force, encoding, system });
}
