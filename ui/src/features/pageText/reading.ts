// Has pages and regions read by machine. It runs in the background, so it ends in a notice and
// never in a dialog, which would take the keyboard from someone who is typing.
import { SvelteSet } from "svelte/reactivity";
import type { Extent, RecognitionReport } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import { t } from "../../kit/messages/t";
import { jobs } from "../../kit/notices/jobs.svelte";
import { notices } from "../../kit/notices/notices.svelte";
import ProblemsDialog from "../../kit/notices/ProblemsDialog.svelte";
import ConfirmDialog from "../../kit/widgets/ConfirmDialog.svelte";
import { openDialog } from "../../kit/widgets/openDialog";
import type { Pane } from "../../state/pane.svelte";
import { saveQueue } from "../../state/saveQueue";
import type { Selection } from "../../state/selection.svelte";
import EngineDialog from "./EngineDialog.svelte";
import { engines } from "./engines.svelte";
import { pageTextOf } from "./pageText.svelte";
import { transcribe } from "./transcribing";

const running = new SvelteSet<string>();
const nameOf = (extent: Extent) => ("key" in extent ? `${extent.kind} ${extent.key}` : extent.kind);

export const isBeingRead = (extent: Extent) => running.has(nameOf(extent));

export const chooseEngine = () => openDialog(EngineDialog, {});

/** Says so if the chosen engine cannot be used. It looks afresh, since that may have been mended. */
async function isEngineReady(): Promise<boolean> {
  await engines.refresh();
  if (engines.problem) notices.failWith(engines.problem, offerOfEngines());
  return !engines.problem;
}

function offerOfEngines() {
  return engines.languages.length > 0
    ? { label: t("action.chooseEngine"), run: chooseEngine }
    : undefined;
}

function tellOutcome(extent: Extent, report: RecognitionReport) {
  const { read, blank, skipped, problems, remarks } = report;
  const counts = [
    read > 0 && t("reading.read", { count: read }),
    blank > 0 && t("reading.blank", { count: blank }),
    skipped > 0 && t("reading.skipped", { count: skipped }),
    problems.length > 0 && t("reading.failed", { count: problems.length }),
  ];
  const title = counts.filter(Boolean).join(" ") || t("reading.noPages");
  const [first, ...others] = [...problems, ...remarks];
  if (!first) {
    const again = { label: t("reading.again"), run: () => askToReadAgain(extent) };
    notices.tell(title, skipped > 0 ? again : undefined);
  } else if (extent.kind === "canvas" && others.length === 0) {
    notices.failWith(`${first.place}: ${first.cause}`, offerOfEngines());
  } else {
    const run = () => openDialog(ProblemsDialog, { title, problems, remarks });
    notices.failWith(title, { label: t("report.remarks", { count: others.length + 1 }), run });
  }
}

/** Without `again`, pages that have text are skipped, so that a cancelled run goes on where it stopped. */
export async function readPages(extent: Extent, again = false) {
  if (isBeingRead(extent)) return;
  running.add(nameOf(extent));
  try {
    if (!(await isEngineReady())) return;
    await saveQueue.flush();
    const report = await jobs.run(t("reading.job"), (job) =>
      call("recognise", { job, extent, again, ...engines.choice }),
    );
    tellOutcome(extent, report);
  } finally {
    running.delete(nameOf(extent));
  }
}

function askToReadAgain(extent: Extent) {
  return openDialog(ConfirmDialog, {
    title: t("reading.againTitle"),
    message: t("reading.againMessage"),
    label: t("reading.again"),
    run: () => void readPages(extent, true).catch(notices.fail),
  });
}

export async function readPage(pane: Pane, key: number) {
  const [text, extent] = [pageTextOf(pane), { kind: "canvas", key } as const];
  await text.open();
  text.showPanel(true);
  await (text.lines.length > 0 ? askToReadAgain(extent) : readPages(extent, true));
}

export async function readRegion(selection: Selection) {
  const { canvas, regions } = selection;
  if (!(await isEngineReady())) return;
  const { choice } = engines;
  const parts = await jobs.run(t("reading.job"), async (job) => {
    const found: string[] = [];
    for (const { shape } of regions)
      found.push(await call("recognise_region", { job, canvas, shape, ...choice }));
    return found;
  });
  await transcribe(selection, parts.filter(Boolean).join("\n"), choice.engine);
}
