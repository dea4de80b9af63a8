// Adds files, folders and addresses to the library, and says how that went.
import type { AddReport, LibraryEntry } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import { t } from "../../kit/messages/t";
import { jobs } from "../../kit/notices/jobs.svelte";
import { report } from "../../kit/notices/report";
import { askCoordinateSystem } from "../../kit/widgets/askCoordinateSystem";
import { chooseFiles, chooseFolder } from "../../kit/widgets/fileDialogs";
import { handlerOf } from "../../state/extensions";
import { importableExtensions } from "../../state/formats";
import { library } from "../../state/library.svelte";
import { showCanvas } from "../../state/navigation";
import type { Pane } from "../../state/pane.svelte";
import { tree } from "../../state/tree.svelte";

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
  "jxl",
  "heic",
  "heif",
  "avif",
  "svg",
  "pdf",
];

const CAMERA_RAW = ["dng", "cr2", "cr3", "nef", "arw", "raf", "orf", "rw2", "pef"];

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
  "avi",
  "mxf",
  "wma",
  "wmv",
];

const DOCUMENTS = ["txt", "md", "html", "htm", "csv", "tsv", "xlsx", "xls"];

/** Only these can lack a coordinate system, so a drop of a thousand scans is not asked about. */
const GIS_FILE = /\.(shp|zip|gpkg|points)$/i;

export const sourceFiles = () => ({
  name: t("files.sources"),
  extensions: [...SCANS, ...CAMERA_RAW, ...RECORDINGS, ...DOCUMENTS],
});

/** Adds files, folders and addresses. Gives the outcome, and the way to show it. */
export async function addLocations(
  pane: Pane,
  locations: string[],
  headers: string[] = [],
  signal?: AbortSignal,
  system: string | null = null,
) {
  const before = pane.canvas?.key ?? null;
  const wasThere = new Set(library.sources.map(({ key }) => key));
  const work = (job: string) => call("add", { job, locations, headers, onto: before, system });
  const outcome = await jobs.run(t("adding.job"), work, { signal });
  return { ...outcome, show: () => showAdded(pane, outcome, before, wasThere) };
}

/** Opens the first page that was added, and says what else there is to know. */
async function showAdded(
  pane: Pane,
  { canvases, added, imported, problems, remarks }: AddReport,
  before: number | null,
  wasThere: Set<number>,
) {
  await library.refresh();
  // Someone who has moved on during a long job is left where they are.
  if (canvases[0] && (before === null ? !pane.selection : before === pane.canvas?.key)) {
    await showCanvas(pane, canvases[0]);
  }
  const collections = library
    .childrenOf(null)
    .filter(({ key, kind }) => kind === "collection" && !wasThere.has(key));
  const entries = [...tree.entries.values()];
  const isNew = ({ source }: LibraryEntry) => collections.some(({ key }) => key === source);
  await tree.unfold(entries.filter(isNew).map(({ key }) => key));

  function outcome(): string {
    const [only, ...others] = canvases;
    if (only && others.length === 0 && added === 1) return t("adding.one", { page: only.label });
    if (added > 0) return t("adding.added", { count: added });
    if (collections[0]) return t("adding.collection", { source: collections[0].label });
    return t(canvases.length > 0 ? "adding.present" : "adding.nothing");
  }
  if (!imported) report(outcome(), problems, remarks);
  else
    await handlerOf("showImportReport")(pane, {
      ...imported,
      remarks,
      problems: [...problems, ...imported.problems],
    });
}

export async function addSources(pane: Pane, locations: string[]) {
  if (locations.length === 0) return;
  const system = await askCoordinateSystem(locations.filter((path) => GIS_FILE.test(path)));
  if (system !== undefined)
    await (await addLocations(pane, locations, [], undefined, system)).show();
}

export async function addFiles(pane: Pane) {
  const kind = {
    name: t("files.sources"),
    extensions: [
      ...sourceFiles().extensions,
      ...(await importableExtensions()),
      "mbtiles",
      "pmtiles",
    ],
  };
  await addSources(pane, await chooseFiles(t("adding.files"), kind));
}

export async function addFolder(pane: Pane) {
  const folder = await chooseFolder(t("adding.folder"));
  if (folder) await addSources(pane, [folder]);
}
