<!-- What lies in a folder, with a column for each field. A cell is edited in place, and a heading sorts. -->
<script lang="ts">
  import File from "@lucide/svelte/icons/file";
  import Files from "@lucide/svelte/icons/files";
  import Folder from "@lucide/svelte/icons/folder";
  import { untrack } from "svelte";
  import { shortcutOf } from "../../kit/actions/shortcuts";
  import type { DescribedRow } from "../../kit/api/bindings";
  import { call } from "../../kit/api/call";
  import { FetchedInBatches } from "../../kit/api/fetchedInBatches.svelte";
  import { oneAtATime } from "../../kit/api/oneAtATime";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import CompletingInput from "../../kit/widgets/CompletingInput.svelte";
  import DataGrid, { type GridColumn, type GridOrder } from "../../kit/widgets/DataGrid.svelte";
  import OverviewFrame from "../../state/components/OverviewFrame.svelte";
  import { labelOfField } from "../../state/descriptionLabels";
  import { openLibraryMenu } from "../../state/libraryMenu";
  import { showPage } from "../../state/navigation";
  import { overview } from "../../state/overview.svelte";
  import { usePane } from "../../state/panes.svelte";
  import { saveQueue } from "../../state/saveQueue";
  import { tree } from "../../state/tree.svelte";
  import { describeNodes, descriptionFields } from "./descriptionFields.svelte";

  const pane = usePane();

  /** No field can have this name. */
  const NAME = "";
  const ALWAYS = ["identifier", "title", "date", "creator"];
  const WIDE = ["title", "description", "scopeAndContent"];
  let order = $state.raw<GridOrder | null>(null);
  let rows = $state.raw<number[]>([]);
  const described = new FetchedInBatches<DescribedRow>(
    async (nodes) => (await call("descriptions", { nodes })).map((row) => [row.key, row]),
    notices.fail,
  );
  const columns = $derived<GridColumn[]>([
    { key: NAME, label: t("description.name"), width: 190 },
    ...[...new Set([...ALWAYS, ...descriptionFields.inUse, ...descriptionFields.added])].map(
      (key) => ({
        key,
        label: labelOfField(key),
        width: WIDE.includes(key) ? 230 : 130,
        isEditable: true,
      }),
    ),
  ]);

  let listed = "";
  /** Rows keep their places while they are edited, and are sorted again when the order is asked for. */
  const load = oneAtATime(async () => {
    const [{ folder }, by] = [overview, order];
    const { children } = await call("library_tree", { unfolded: [folder], filter: "" });
    const nodes = (children[folder] ?? []).filter(
      (key) => tree.entries.get(key)?.kind !== "search",
    );
    const now = JSON.stringify([by, nodes]);
    if (now === listed) return;
    const field = by?.column === NAME ? null : by?.column;
    rows = by ? await call("sorted_by", { nodes, field, descending: by.descending }) : nodes;
    listed = now;
  });
  $effect(() => {
    void [tree.version, overview.folder, order];
    if (overview.view !== "descriptions") return;
    untrack(() => {
      described.refresh();
      Promise.all([load(), descriptionFields.refresh()]).catch(notices.fail);
    });
  });

  const valueOf = (row: number, field: string) =>
    described.get(row)?.values.find(({ name }) => name === field);

  function open(row: number) {
    if (!tree.entries.has(row)) return void showPage(pane, row).catch(notices.fail);
    overview.folder = row;
    tree.select([row]);
  }

  function committer(row: number, field: string) {
    return async (text: string) => {
      const isStored = await describeNodes([row], field, text);
      described.refresh();
      return isStored;
    };
  }

  function onkeydowncapture(event: KeyboardEvent) {
    if (shortcutOf(event) !== "Mod+A" || event.target instanceof HTMLTextAreaElement) return;
    event.preventDefault();
    tree.select(rows);
  }
</script>

{#if overview.view === "descriptions"}
  <OverviewFrame
    label={t("action.descriptionTable")}
    count={t("description.rows", { count: rows.length })}
  >
    <div class="table-view" {onkeydowncapture}>
      <DataGrid
        label={t("action.descriptionTable")}
        {columns}
        {rows}
        bind:order
        isSelected={(row) => tree.selected.has(row)}
        onselect={(row, event) => tree.pick(row, rows, event)}
        onopen={open}
        onmenu={(row, event) => openLibraryMenu(pane, row, event)}
      >
        {#snippet cell(row, { key })}
          {#if key === NAME}
            {const kind = $derived(tree.entries.get(row)?.kind)}
            {const Glyph = $derived(kind === "folder" ? Folder : kind ? Files : File)}
            <span class="soft line"><Glyph size={14} strokeWidth={1.8} aria-hidden="true" /></span>
            <span class="clipped" dir="auto">
              {kind ? tree.nameOf(row) : described.get(row)?.name}
            </span>
          {:else}
            {const { value, from } = $derived(valueOf(row, key) ?? { value: "", from: null })}
            <span
              class={["clipped", { inherited: from !== null }]}
              dir="auto"
              title={from === null ? value : t("description.from", { name: tree.nameOf(from) })}
            >
              {value}
            </span>
          {/if}
        {/snippet}
        {#snippet editor(row, { key, label }, typed, end)}
          {const own = $derived(valueOf(row, key))}
          {const value = $derived(own?.from === null ? own.value : "")}
          <CompletingInput
            aria-label={label}
            {value}
            initial={typed ?? value}
            suggest={(text) => call("description_values", { field: key, typed: text })}
            commit={committer(row, key)}
            beforeClosing={(submit) => saveQueue.beforeClosing(submit)}
            onend={end}
          />
        {/snippet}
      </DataGrid>
    </div>
  </OverviewFrame>
{/if}

<style>
  .table-view {
    display: contents;
  }
  .inherited {
    color: var(--text-soft);
    font-style: italic;
  }
</style>
