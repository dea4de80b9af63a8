import { page } from "../annotations/page.svelte";
import type { AddReport } from "../api/bindings";
import { call } from "../api/call";
import { showImportReport } from "../exchange/importing";
import { jobs } from "../feedback/jobs.svelte";
import { report } from "../feedback/report";
import { t } from "../i18n/t";
import { chooseFiles, chooseFolder } from "../widgets/fileDialogs";
import { library } from "./library.svelte";
import { showCanvas } from "./navigation";

const SCANS = [
  "jpg",
  "jpeg",
  "png",
  "tif",
  "tiff",
  "webp",
  "gif",
  "bmp",
  "jp2",
  "j2k",
  "jpx",
  "svg",
  "pdf",
];

const RECORDINGS = [
  "wav",
  "aif",
  "aiff",
  "flac",
  "mp3",
  "aac",
  "ogg",
  "oga",
  "opus",
  "m4a",
  "mp4",
  "m4v",
  "mov",
  "webm",
  "ogv",
  "mkv",
];

const DOCUMENTS = ["txt", "md", "html", "htm", "csv", "tsv", "xlsx", "xls"];

export const scanFiles = () => ({
  name: t("files.sources"),
  extensions: [...SCANS, ...RECORDINGS, ...DOCUMENTS],
});

/** Adds files, folders and addresses. Gives the outcome, and the way to show it. */
export async function takeIn(locations: string[], headers: string[] = [], signal?: AbortSignal) {
  const before = page.canvas?.key ?? null;
  const wasThere = new Set(library.sources.map(({ key }) => key));
  const work = (job: string) => call("add", { job, locations, headers, onto: before });
  const outcome = await jobs.run(t("adding.job"), work, { signal });
  return { ...outcome, show: () => showAdded(outcome, before, wasThere) };
}

/** Opens the first page that was added, and says what else there is to know. */
async function showAdded(
  { canvases, added, imported, problems, remarks }: AddReport,
  before: number | null,
  wasThere: Set<number>,
) {
  await library.refresh();
  // Someone who has moved on during a long job is left where they are.
  if (canvases[0] && (before === null ? !page.selection : before === page.canvas?.key)) {
    await showCanvas(canvases[0]);
  }
  const collections = library
    .membersOf(null)
    .filter(({ key, kind }) => kind === "collection" && !wasThere.has(key));
  for (const { key } of collections) library.reveal(key);

  function outcome(): string {
    const [only, ...others] = canvases;
    if (only && others.length === 0 && added === 1) return t("adding.one", { page: only.label });
    if (added > 0) return t("adding.added", { count: added });
    if (collections[0]) return t("adding.collection", { source: collections[0].label });
    return t(canvases.length > 0 ? "adding.present" : "adding.nothing");
  }
  if (!imported) report(outcome(), problems, remarks);
  else await showImportReport({ ...imported, problems: [...problems, ...imported.problems] });
}

export async function addSources(locations: string[]) {
  if (locations.length > 0) await (await takeIn(locations)).show();
}

export async function addFiles() {
  const kind = {
    name: t("files.sources"),
    extensions: [...scanFiles().extensions, "json", "jsonld", "mbtiles", "pmtiles"],
  };
  await addSources(await chooseFiles(t("adding.files"), kind));
}

export async function addFolder() {
  const folder = await chooseFolder(t("adding.folder"));
  if (folder) await addSources([folder]);
}
