import { page } from "../annotations/page.svelte";
import { saveQueue } from "../annotations/saveQueue";
import type { ImportReport } from "../api/bindings";
import { call } from "../api/call";
import { jobs } from "../feedback/jobs.svelte";
import { t } from "../i18n/t";
import { library } from "../library/library.svelte";
import { openCanvas } from "../library/navigation";
import { chooseFiles } from "../widgets/fileDialogs";
import { openDialog } from "../widgets/openDialog";
import ImportDialog from "./ImportDialog.svelte";

export async function showImportReport(report: ImportReport) {
  await library.refresh();
  if (report.canvas !== null) await openCanvas(report.canvas);
  void openDialog(ImportDialog, { report });
}

/** With `force`, every record lands on the open page, whatever image it names. */
export async function importAnnotations(force: boolean) {
  const kind = {
    name: t("files.annotations"),
    extensions: ["json", "jsonld", "jsonl", "ndjson", "vtt", "srt", "geojson", "csv", "tsv"],
  };
  const paths = await chooseFiles(t("import.choose"), kind);
  if (paths.length === 0) return;
  await saveQueue.flush();
  const onto = page.canvas?.key ?? null;
  await showImportReport(
    await jobs.run(t("import.job"), (job) => call("import", { job, paths, onto, force })),
  );
}
