<!-- Chooses a format and what to export, and writes the file. -->
<script lang="ts" module>
  import { untrack } from "svelte";
  import type { Extent, FormatView } from "../../kit/api/bindings";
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
  import { isFormatName } from "../../state/formats";
  import { library } from "../../state/library.svelte";
  import { chosenSource } from "../../state/navigation";
  import type { Pane } from "../../state/pane.svelte";
  import { saveQueue } from "../../state/saveQueue";
  import { session } from "../../state/session.svelte";

  let lastFormat: string | undefined;
</script>

<script lang="ts">
  interface Props extends Closable {
    pane: Pane;
    /** Only what this search finds is exported. */
    query: string | undefined;
    /** The first is the default. */
    formats: [FormatView, ...FormatView[]];
  }
  let { pane, query, formats, close }: Props = $props();

  type Part = { extent: Extent; name: string };
  const project: Part = { extent: { kind: "project" }, name: session.current.name };
  const parts = [project];
  const [source, canvas] = untrack(() => [chosenSource(pane), pane.canvas] as const);
  if (source) parts.push({ extent: { kind: "source", key: source.key }, name: source.label });
  if (canvas) parts.push({ extent: { kind: "canvas", key: canvas.key }, name: canvas.label });
  let format = $state.raw(
    untrack(() => formats.find(({ name }) => name === lastFormat) ?? formats[0]),
  );
  let history = $state(false);
  let chosen = $state.raw(project);
  const offered = $derived(format.isForOneCanvas ? parts.slice(-1) : parts);
  const part = $derived(offered.includes(chosen) ? chosen : (offered[0] ?? project));

  const wordsFor = ({ name }: FormatView) =>
    isFormatName(name)
      ? { label: t(`format.${name}`), hint: t(`format.${name}.hint`) }
      : { label: name };

  async function write(format: FormatView, { extent, name }: Part) {
    lastFormat = format.name;
    // The other extensions are ones that the format is read from, such as .srt, and is not written as.
    const kind = { name: wordsFor(format).label, extensions: format.extensions.slice(0, 1) };
    const path = await chooseDestination(t("export.title"), name, kind);
    if (!path) return;
    await saveQueue.flush();
    const { written, problems, skipped } = await jobs.run(t("export.job"), (job) =>
      call("export", {
        job,
        format: format.name,
        extent,
        path,
        query,
        history: history && format.carriesHistory,
      }),
    );
    report(t("export.done", { count: written, file: fileName(path) }), [...skipped, ...problems]);
  }

  const run = () => void write(format, part).catch(notices.fail);
</script>

<Dialog title={t("export.title")} {close} width={540} submit={{ label: t("export.start"), run }}>
  <RadioGroup
    legend={t("export.format")}
    options={formats.map((value) => ({ value, ...wordsFor(value) }))}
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
  <Checkbox label={t("export.history")} disabled={!format.carriesHistory} bind:checked={history} />
</Dialog>
