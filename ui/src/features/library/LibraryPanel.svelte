<!-- The left-hand panel: the tree of sources and their canvases. -->
<script lang="ts">
  import ChevronsUpDown from "@lucide/svelte/icons/chevrons-up-down";
  import LibraryBig from "@lucide/svelte/icons/library-big";
  import Search from "@lucide/svelte/icons/search";
  import ActionButton from "../../kit/actions/ActionButton.svelte";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import EmptyState from "../../kit/widgets/EmptyState.svelte";
  import SearchField from "../../kit/widgets/SearchField.svelte";
  import VirtualList from "../../kit/widgets/VirtualList.svelte";
  import { library } from "../../state/library.svelte";
  import { showCanvas } from "../../state/navigation";
  import { usePane } from "../../state/panes.svelte";
  import { session } from "../../state/session.svelte";
  import CanvasRow from "./CanvasRow.svelte";
  import { libraryRows, type Row } from "./rows";
  import SourceRow from "./SourceRow.svelte";

  const pane = usePane();

  const HEIGHTS = { source: 32, canvas: 58 };
  const rows = $derived(libraryRows());
  const active = $derived(
    rows.findIndex((row) =>
      row.kind === "source"
        ? row.source.key === library.highlighted
        : library.highlighted === null && pane.canvas && row.canvas?.key === pane.canvas.key,
    ),
  );

  $effect(() => {
    if (library.query) library.listAll().catch(notices.fail);
  });

  function fold({ source }: Row, unfold: boolean) {
    library.highlighted = source.key;
    if (unfold) library.unfold(source).catch(notices.fail);
    else library.unfolded.delete(source.key);
  }

  function onselect(row: Row, by: "key" | "pointer") {
    if (row.kind === "canvas") {
      if (row.canvas) showCanvas(pane, row.canvas).catch(notices.fail);
    } else if (by === "pointer") fold(row, !row.unfolded);
    else library.highlighted = row.source.key;
  }

  function onkey(event: KeyboardEvent, row: Row) {
    const parent = rows.slice(0, active).findLast(({ level }) => level < row.level);
    if (event.key === "Enter") {
      if (row.kind === "source") fold(row, !row.unfolded);
      else pane.focus();
    } else if (event.key === "ArrowRight") {
      if (row.kind === "source") fold(row, true);
    } else if (event.key === "ArrowLeft") {
      if (row.kind === "source" && row.unfolded) fold(row, false);
      else if (parent) library.highlighted = parent.source.key;
    } else return;
    event.preventDefault();
  }
</script>

<header class="bar">
  <button
    class="project line"
    title={t("action.switchProject")}
    onclick={() => pane.actions.perform("switchProject")}
  >
    <span class="clipped" dir="auto">{session.current.name}</span>
    <span class="soft line"><ChevronsUpDown size={13} aria-hidden="true" /></span>
  </button>
  <span class="grow"></span>
  <ActionButton id="addFiles" />
  <ActionButton id="addFolder" />
  <ActionButton id="addAddress" />
  <ActionButton id="worldMap" />
</header>
{#if library.sources.length > 0}
  <SearchField id="library-search" label={t("library.search")} bind:value={library.query} />
{/if}

{#if rows.length > 0}
  <VirtualList
    role="tree"
    label={t("library.tree")}
    items={rows}
    keyOf={(row) => row.key}
    heightOf={(row) => HEIGHTS[row.kind]}
    {active}
    {onselect}
    {onkey}
    attributesOf={(row) => ({
      "aria-level": row.level,
      "aria-expanded": row.kind === "source" ? row.unfolded : undefined,
    })}
  >
    {#snippet row(item)}
      {#if item.level > 1}<span class="indent" style:width="{(item.level - 2) * 12}px"></span>{/if}
      {#if item.kind === "source"}
        <SourceRow source={item.source} unfolded={item.unfolded} />
      {:else}
        <CanvasRow source={item.source} canvas={item.canvas} />
      {/if}
    {/snippet}
  </VirtualList>
{:else if library.sources.length > 0}
  <EmptyState icon={Search} title={t("search.nothing")} hint={t("library.noMatchHint")} />
{:else}
  <EmptyState icon={LibraryBig} title={t("library.none")} hint={t("library.noneHint")} />
{/if}

<style>
  /* Close together, to leave room for the project's name. */
  header {
    gap: 0;
  }
  header > :global(button:not(.project)) {
    width: 27px;
  }
  .project {
    gap: 4px;
    min-width: 0;
    height: 30px;
    padding: 0 4px 0 6px;
    font-weight: 600;
  }
  .project:hover {
    background: var(--hover);
  }
  .indent {
    flex: none;
  }
</style>
