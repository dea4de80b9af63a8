import { page } from "../annotations/page.svelte";
import { call } from "../api/call";
import { showImportReport } from "../exchange/importing";
import { jobs } from "../feedback/jobs.svelte";
import { notices } from "../feedback/notices.svelte";
import { report } from "../feedback/report";
import { t } from "../i18n/t";
import { chooseFiles, chooseFolder } from "../widgets/fileDialogs";
import { library } from "./library.svelte";
import { showCanvas } from "./navigation";

const SCANS = ["jpg", "jpeg", "png", "tif", "tiff", "webp", "jp2", "j2k", "jpx", "svg", "pdf"];

export const scanFiles = () => ({ name: t("files.scans"), extensions: SCANS });

/** Adds files, folders and addresses, and opens the first page that they hold. */
export async function addSources(locations: string[], headers: string[] = []) {
  if (locations.length === 0) return;
  const before = page.canvas?.key ?? null;
  const wasThere = new Set(library.sources.map(({ key }) => key));
  const { canvases, added, problems, imported } = await jobs.run(t("adding.job"), (job) =>
    call("add", { job, locations, headers, onto: before }),
  );
  await library.refresh();
  // Someone who has moved on during a long job is left where they are.
  if (canvases[0] && (before === null ? !page.selection : before === page.canvas?.key)) {
    await showCanvas(canvases[0]);
  }
  const fresh = library.membersOf(null).filter(({ key }) => !wasThere.has(key));
  for (const { key, kind } of fresh) if (kind === "collection") library.reveal(key);

  if (imported) {
    await showImportReport({ ...imported, problems: [...problems, ...imported.problems] });
  } else if (added > 0 || problems.length > 0) {
    report(added > 0 ? t("adding.added", { count: added }) : t("adding.nothing"), problems);
  } else if (fresh.length === 0 && canvases.length === 0) notices.tell(t("adding.nothing"));
}

export async function addFiles() {
  const kind = { name: t("files.sources"), extensions: [...SCANS, "json", "jsonld"] };
  await addSources(await chooseFiles(t("adding.files"), kind));
}

export async function addFolder() {
  const folder = await chooseFolder(t("adding.folder"));
  if (folder) await addSources([folder]);
}
