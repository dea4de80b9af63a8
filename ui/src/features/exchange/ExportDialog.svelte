<!-- Chooses a format and what to export, and writes the file. -->
<script lang="ts" module>
  import { untrack } from "svelte";
  import type { Commands, FormatUse, FormatView } from "../../kit/api/bindings";
  import { call } from "../../kit/api/call";
  import { fileName } from "../../kit/messages/format";
  import { t } from "../../kit/messages/t";
  import { jobs } from "../../kit/notices/jobs.svelte";
  import { notices } from "../../kit/notices/notices.svelte";
  import { report } from "../../kit/notices/report";
  import Checkbox from "../../kit/widgets/Checkbox.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import Field from "../../kit/widgets/Field.svelte";
  import { chooseDestination } from "../../kit/widgets/fileDialogs";
  import type { Closable } from "../../kit/widgets/openDialog";
  import RadioGroup from "../../kit/widgets/RadioGroup.svelte";
  import { isFormatName } from "../../state/formats";
  import { library } from "../../state/library.svelte";
  import { placeOf } from "../../state/pagePlace.svelte";
  import type { Pane } from "../../state/pane.svelte";
  import { saveQueue } from "../../state/saveQueue";
  import { session } from "../../state/session.svelte";
  import { tree } from "../../state/tree.svelte";

  let lastFormat: string | undefined;
</script>

<script lang="ts">
  interface Props extends Closable {
    pane: Pane;
    /** Only what this search finds is exported. */
    query?: string;
    /** Only these annotations are. */
    ids?: string[];
    /** The first is the default. */
    formats: [FormatView, ...FormatView[]];
  }
  let { pane, query, ids, formats, close }: Props = $props();

  const COLUMNS: FormatUse[][] = [
    ["recordings"],
    ["reading", "tables", "maps"],
    ["annotations", "training"],
  ];
  const columns = $derived(
    COLUMNS.filter((uses) => formats.some(({ usedFor }) => uses.includes(usedFor))),
  );
  /** Three columns leave no room for a hint beside each format, so only the chosen one has its own. */
  const isCrowded = $derived(columns.length > 2);
  type Part = Pick<Commands["export"]["args"], "extent" | "within" | "ids"> & {
    label: string;
    name: string;
  };

  function partsToOffer(): Part[] {
    const [{ canvas }, extent] = [pane, { kind: "project" } as const];
    const name = library.nameOf(canvas?.label ?? "");
    if (ids) return [{ extent, ids, label: t("export.selected", { count: ids.length }), name }];
    const parts: Part[] = [{ extent, label: t("export.project"), name: session.current.name }];
    const folder =
      tree.entries.get(tree.cursor ?? 0) ??
      tree.entries.get(placeOf(pane).current?.ancestors[0] ?? 0);
    if (folder && folder.kind !== "search") {
      const label = t(folder.kind === "folder" ? "export.folder" : "export.document");
      parts.push({ extent, within: folder.key, label, name: tree.nameOf(folder.key) });
    }
    if (canvas) {
      const label = t(pane.kind?.isPage ? "export.canvas" : "export.open");
      parts.push({ extent: { kind: "canvas", key: canvas.key }, label, name });
    }
    return parts;
  }

  const parts = untrack(partsToOffer);
  let format = $state.raw(
    untrack(() => formats.find(({ name }) => name === lastFormat) ?? formats[0]),
  );
  let [history, asShown, notes] = $state([false, true, false]);
  let title = $state("");
  let chosen = $state.raw(tree.entries.has(tree.cursor ?? 0) ? parts[1] : parts[0]);
  const offered = $derived(format.isForOneCanvas ? parts.slice(-1) : parts);
  const part = $derived(chosen && offered.includes(chosen) ? chosen : offered[0]);
  const isReport = $derived(format.usedFor === "reading");

  const wordsFor = ({ name }: FormatView) =>
    isFormatName(name)
      ? { label: t(`format.${name}`), hint: t(`format.${name}.hint`) }
      : { label: name };

  async function write(format: FormatView, { name, extent, within, ids }: Part) {
    lastFormat = format.name;
    const request = {
      format: format.name,
      extent,
      within,
      ids,
      query,
      asShown,
      title: title.trim() || name,
      notes: notes && format.mayHoldNotes,
      history: history && format.carriesHistory,
    };
    // The other extensions are ones that the format is read from, and is not written as.
    const kind = { name: wordsFor(format).label, extensions: format.extensions.slice(0, 1) };
    const path = await chooseDestination(t("export.title"), name, kind);
    if (!path) return;
    await saveQueue.flush();
    const { written, problems, skipped } = await jobs.run(t("export.job"), (job) =>
      call("export", { job, path, ...request }),
    );
    report(t("export.done", { count: written, file: fileName(path) }), [...skipped, ...problems]);
  }

  const run = () => void (part && write(format, part).catch(notices.fail));
</script>

{#snippet groups(uses: FormatUse[])}
  {#each uses as use (use)}
    {const options = $derived(formats.filter(({ usedFor }) => usedFor === use))}
    {#if options.length > 0}
      <RadioGroup
        legend={t(`formatUse.${use}`)}
        options={options.map((value) => ({
          value,
          ...wordsFor(value),
          ...(isCrowded && { hint: undefined }),
        }))}
        bind:chosen={format}
      />
    {/if}
  {/each}
{/snippet}

<Dialog title={t("export.title")} {close} width={900} submit={{ label: t("export.start"), run }}>
  <div class="columns" style:--columns={columns.length}>
    {#each columns as uses (uses)}<div class="stack">{@render groups(uses)}</div>{/each}
  </div>
  {#if query}<p class="caution">{t("export.query", { query })}</p>{/if}
  <div class="columns options">
    <RadioGroup
      legend={t("export.extent")}
      options={offered.map((value) => ({ value, label: value.label, hint: value.name }))}
      bind:chosen={() => part, (next) => (chosen = next)}
    />
    <div class="stack">
      {#if isCrowded}<p class="soft">{wordsFor(format).hint}</p>{/if}
      {#if format.mayHoldNotes}<Checkbox label={t("export.notes")} bind:checked={notes} />{/if}
      {#if isReport}
        <Field label={t("export.reportTitle")}>
          <input class="input" dir="auto" placeholder={part?.name} bind:value={title} />
        </Field>
      {/if}
      {#if isReport || format.name === "xlsx"}
        <Checkbox label={t("export.asShown")} bind:checked={asShown} />
      {:else if format.carriesHistory}
        <Checkbox label={t("export.history")} bind:checked={history} />
      {/if}
    </div>
  </div>
</Dialog>

<style>
  .columns {
    display: grid;
    grid-template-columns: repeat(var(--columns, 2), minmax(0, 1fr));
    gap: 32px;
  }
  .stack {
    gap: 8px;
  }
  .options {
    min-height: 114px;
    padding-top: 12px;
    border-top: 1px solid var(--line);
  }
</style>
