// Reads a draft from the project and saves it there, and reads and writes QGIS's files of points.
import type { CanvasView, Georeference } from "../../../kit/api/bindings";
import { call } from "../../../kit/api/call";
import { fileName } from "../../../kit/messages/format";
import { t } from "../../../kit/messages/t";
import { jobs } from "../../../kit/notices/jobs.svelte";
import ProblemsDialog from "../../../kit/notices/ProblemsDialog.svelte";
import { report } from "../../../kit/notices/report";
import { askCoordinateSystem } from "../../../kit/widgets/askCoordinateSystem";
import { chooseDestination, chooseFile } from "../../../kit/widgets/fileDialogs";
import { openDialog } from "../../../kit/widgets/openDialog";
import { saveQueue } from "../../../state/saveQueue";
import { flushViewStates, ViewState } from "../../../state/viewState";
import { worldLayers } from "../worldLayers.svelte";
import { Draft, type DraftContent, pairsOf, pointsOf } from "./draft.svelte";

const NONE: Georeference = { points: [], method: "affine", projection: null };

const pointsFiles = () => ({ name: t("format.points"), extensions: ["points"] });

export async function loadDraft({ key, id }: CanvasView): Promise<Draft> {
  // The dialog may have been closed only a moment ago.
  await flushViewStates();
  const kept = new ViewState<{ unsaved: DraftContent | null }>(`georeference ${id}`);
  const [{ unsaved }, { mask, unused }] = await Promise.all([
    kept.read(),
    call("georeference_extras", { canvas: key }),
    worldLayers.refresh(),
  ]);
  const { points, method, projection } = worldLayers.placedScanOf(key)?.georeference ?? NONE;
  const saved = { pairs: pairsOf(points, unused), method, projection, mask: mask ?? [] };
  return new Draft(saved, unsaved ?? null, (unsaved) => kept.write({ unsaved }));
}

export function georeferenceOf({ pairs, method, projection }: DraftContent): Georeference {
  return { points: pointsOf(pairs, true), method, projection };
}

export async function saveDraft(canvas: number, draft: Draft) {
  if (!draft.isUnsaved) return;
  const { content } = draft;
  const georeference = georeferenceOf(content);
  const extras = {
    mask: content.mask.length > 0 ? content.mask : null,
    unused: pointsOf(content.pairs, false),
  };
  await saveQueue.run(() => call("georeference", { canvas, georeference, extras }));
  draft.markSaved(content);
  await Promise.all([flushViewStates(), worldLayers.refresh()]);
}

/** They take the place of the draft's pairs, as one step of its undo. False if cancelled. */
export async function readPoints(canvas: number, draft: Draft): Promise<boolean> {
  const path = await chooseFile(t("georeference.readTitle"), pointsFiles());
  const system = path ? await askCoordinateSystem([path]) : undefined;
  if (!path || system === undefined) return false;
  const read = await call("read_control_points", { canvas, path, system });
  draft.change({ pairs: pairsOf(read.points, read.unused), projection: read.projection });
  // A notice would lie behind the georeferencing dialog.
  if (read.remarks.length > 0)
    void openDialog(ProblemsDialog, { title: fileName(path), problems: [], remarks: read.remarks });
  return true;
}

/** Saves the draft first. Gives the words for what was done, or null if it was cancelled. */
export async function writePoints(
  { key, label }: CanvasView,
  draft: Draft,
): Promise<string | null> {
  const path = await chooseDestination(t("georeference.writeTitle"), label, pointsFiles());
  if (!path) return null;
  await saveDraft(key, draft);
  const { problems, skipped } = await jobs.run(t("export.job"), (job) =>
    call("export", { job, format: "points", extent: { kind: "canvas", key }, path }),
  );
  const outcome = t("picture.done", { file: fileName(path) });
  if (problems.length > 0) report(outcome, [...skipped, ...problems]);
  return outcome;
}
