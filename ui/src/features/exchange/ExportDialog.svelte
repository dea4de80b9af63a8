<!-- Chooses a format and what to export, and writes the file. -->
<script lang="ts" module>
  import { untrack } from "svelte";
  import type { ExportFormat, Extent } from "../../kit/api/bindings";
  import { call } from "../../kit/api/call";
  import { fileName } from "../../kit/messages/format";
  import { t } from "../../kit/messages/t";
  import { jobs } from "../../kit/notices/jobs.svelte";
  import { notices } from "../../kit/notices/notices.svelte";
  import { report } from "../../kit/notices/report";
  import Checkbox from "../../kit/widgets/Checkbox.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import { chooseDestination } from "../../kit/widgets/fileDialogs";
  import type { Closable } from "../../kit/widgets/openDialog";
  import RadioGroup from "../../kit/widgets/RadioGroup.svelte";
  import { lookUp } from "../../state/extensions";
  import { library } from "../../state/library.svelte";
  import { chosenSource } from "../../state/navigation";
  import type { Pane } from "../../state/pane.svelte";
  import { saveQueue } from "../../state/saveQueue";
  import { session } from "../../state/session.svelte";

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
  /** With a `query`, only what that search finds is exported. */
  let { pane, query, close }: { pane: Pane; query?: string } & Closable = $props();

  type Part = { extent: Extent; name: string };
  const project: Part = { extent: { kind: "project" }, name: session.current.name };
  const parts = [project];
  const [source, canvas] = untrack(() => [chosenSource(pane), pane.canvas] as const);
  if (source) parts.push({ extent: { kind: "source", key: source.key }, name: source.label });
  if (canvas) parts.push({ extent: { kind: "canvas", key: canvas.key }, name: canvas.label });
  const formats = FORMATS.filter((one) => lookUp("exportConditions", one)?.(pane) ?? true);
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
  <RadioGroup
    legend={t("export.format")}
    options={formats.map((value) => ({
      value,
      label: t(`format.${value}`),
      hint: t(`format.${value}.hint`),
    }))}
    bind:chosen={format}
  />

  {#if query}<p class="caution">{t("export.query", { query })}</p>{/if}
  <RadioGroup
    legend={t("export.extent")}
    options={offered.map((value) => ({
      value,
      label: t(`export.${value.extent.kind}`),
      hint: library.nameOf(value.name),
    }))}
    bind:chosen={() => part, (next) => (chosen = next)}
  />
  <Checkbox label={t("export.history")} disabled={format !== "w3c"} bind:checked={history} />
</Dialog>
