<script lang="ts" module>
  import type { ExportFormat, Extent } from "../api/bindings";

  const FORMATS: ExportFormat[] = [
    "w3c",
    "html",
    "csv",
    "iiif",
    "iiif2",
    "geojson",
    "georef",
    "webvtt",
    "annotorious",
    "annotator",
    "b2note",
  ];
  const EXTENSIONS: Partial<Record<ExportFormat, string[]>> = {
    csv: ["csv"],
    geojson: ["geojson", "json"],
    webvtt: ["vtt"],
    html: ["html"],
  };
  let lastFormat: ExportFormat = "w3c";
</script>

<script lang="ts">
  import { page } from "../annotations/page.svelte";
  import { saveQueue } from "../annotations/saveQueue";
  import { call } from "../api/call";
  import { jobs } from "../feedback/jobs.svelte";
  import { notices } from "../feedback/notices.svelte";
  import { report } from "../feedback/report";
  import { fileName } from "../i18n/format";
  import { t } from "../i18n/t";
  import { isRecording } from "../library/canvasState";
  import { library } from "../library/library.svelte";
  import { chosenSource } from "../library/navigation";
  import { atlas } from "../maps/atlas.svelte";
  import { session } from "../project/session.svelte";
  import Check from "../widgets/Check.svelte";
  import Choices from "../widgets/Choices.svelte";
  import Dialog from "../widgets/Dialog.svelte";
  import { chooseDestination } from "../widgets/fileDialogs";
  import type { Closable } from "../widgets/openDialog";

  /** With a `query`, only what that search finds is exported. */
  let { query, close }: { query?: string } & Closable = $props();

  type Part = { extent: Extent; name: string };
  const project: Part = { extent: { kind: "project" }, name: session.current.name };
  const parts = [project];
  const [source, canvas] = [chosenSource(), page.canvas];
  if (source) parts.push({ extent: { kind: "source", key: source.key }, name: source.label });
  if (canvas) parts.push({ extent: { kind: "canvas", key: canvas.key }, name: canvas.label });
  const unsuited = [!isRecording(canvas) && "webvtt", atlas.sheets.length === 0 && "georef"];
  const formats = FORMATS.filter((one) => !unsuited.includes(one));
  let format = $state(formats.includes(lastFormat) ? lastFormat : "w3c");
  let history = $state(false);
  let chosen = $state.raw(project);
  // Subtitles are for one recording.
  const offered = $derived(format === "webvtt" ? parts.slice(-1) : parts);
  const part = $derived(offered.includes(chosen) ? chosen : (offered[0] ?? project));

  async function write(format: ExportFormat, { extent, name }: Part) {
    lastFormat = format;
    const extensions = EXTENSIONS[format] ?? ["json", "jsonld"];
    const kind = { name: t(`format.${format}`), extensions };
    const path = await chooseDestination(t("export.title"), name, kind);
    if (!path) return;
    await saveQueue.flush();
    const { written, problems, skipped } = await jobs.run(t("export.job"), (job) =>
      call("export", { job, format, extent, path, query, history: history && format === "w3c" }),
    );
    report(t("export.done", { count: written, file: fileName(path) }), [...skipped, ...problems]);
  }

  const run = () => void write(format, part).catch(notices.fail);
</script>

<Dialog title={t("export.title")} {close} width={540} submit={{ label: t("export.start"), run }}>
  <Choices
    legend={t("export.format")}
    options={formats.map((value) => ({
      value,
      label: t(`format.${value}`),
      hint: t(`format.${value}.hint`),
    }))}
    bind:chosen={format}
  />

  {#if query}<p class="caution">{t("export.query", { query })}</p>{/if}
  <Choices
    legend={t("export.extent")}
    options={offered.map((value) => ({
      value,
      label: t(`export.${value.extent.kind}`),
      hint: library.nameOf(value.name),
    }))}
    bind:chosen={() => part, (next) => (chosen = next)}
  />
  <Check label={t("export.history")} disabled={format !== "w3c"} bind:checked={history} />
</Dialog>
