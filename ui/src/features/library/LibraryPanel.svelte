<!-- The left-hand panel: the tree of folders, documents and pages. -->
<script lang="ts">
  import ChevronsUpDown from "@lucide/svelte/icons/chevrons-up-down";
  import LibraryBig from "@lucide/svelte/icons/library-big";
  import Search from "@lucide/svelte/icons/search";
  import { untrack } from "svelte";
  import ActionButton from "../../kit/actions/ActionButton.svelte";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import EmptyState from "../../kit/widgets/EmptyState.svelte";
  import SearchField from "../../kit/widgets/SearchField.svelte";
  import VirtualList from "../../kit/widgets/VirtualList.svelte";
  import { handlerOf } from "../../state/extensions";
  import { showCanvas, showPage } from "../../state/navigation";
  import { overview } from "../../state/overview.svelte";
  import { placeOf } from "../../state/pagePlace.svelte";
  import { usePane } from "../../state/panes.svelte";
  import { session } from "../../state/session.svelte";
  import { tree } from "../../state/tree.svelte";
  import { unfold } from "./arranging";
  import { dragging } from "./dragging.svelte";
  import EntryRow from "./EntryRow.svelte";
  import { handleListKey, rowAttributes } from "./nodeLists";
  import PageRow from "./PageRow.svelte";
  import { libraryRows, type Row } from "./rows";

  const pane = usePane();

  const KEYS = {
    "Alt+ArrowUp": "moveUp",
    "Alt+ArrowDown": "moveDown",
    "Alt+ArrowLeft": "moveOut",
    "Alt+ArrowRight": "moveIn",
  } as const;
  const rows = $derived(libraryRows());
  /** The page that is being opened, whose place is not known yet. */
  let opening = $state<number>();
  const open = $derived(opening ?? placeOf(pane).current?.node);
  const current = $derived(tree.cursor ?? (overview.view ? overview.folder : open));
  const active = $derived(rows.findIndex(({ key }) => key === current));

  $effect(() => {
    if (tree.filter.trim() !== tree.filtered) untrack(() => tree.reload().catch(notices.fail));
  });

  function fold({ key }: Row, isFolded: boolean) {
    if (isFolded) tree.unfolded.delete(key);
    else unfold(key).catch(notices.fail);
  }

  function activate(row: Row) {
    if (row.entry?.kind !== "search") return fold(row, row.unfolded === true);
    handlerOf("search")(pane, row.entry.query ?? "").catch(notices.fail);
  }

  async function show(key: number) {
    const page = tree.pages.get(key);
    opening = key;
    await (page ? showCanvas(pane, page.canvas, key) : showPage(pane, key)).catch(notices.fail);
    if (opening === key) opening = undefined;
  }

  function onselect(row: Row, by: "key" | "pointer", event: KeyboardEvent | MouseEvent) {
    if (dragging.hasJustEnded) return;
    if (event.shiftKey || event.ctrlKey || event.metaKey) {
      const order = rows.map(({ key }) => key);
      return tree.pick(row.key, order, event, current);
    }
    if (!row.entry) return void show(row.key);
    // While folders are laid out or described, the first click only chooses one.
    const isOnlyChosen =
      (overview.view || overview.describing) && row.key !== current && row.unfolded;
    tree.select([row.key]);
    if (row.entry.kind !== "search") overview.folder = row.key;
    if (by === "pointer" && !isOnlyChosen) activate(row);
  }

  function siblingsOf({ level }: Row): number[] {
    const isAbove = (row: Row) => row.level < level;
    const first = rows.slice(0, active).findLastIndex(isAbove) + 1;
    const end = rows.findIndex((row, index) => index > active && isAbove(row));
    const among = rows.slice(first, end < 0 ? undefined : end);
    return among.filter((row) => row.level === level).map(({ key }) => key);
  }

  function onkey(event: KeyboardEvent, row: Row) {
    if (handleListKey(event, pane, row.key, KEYS, () => siblingsOf(row))) return;
    const parent = rows.slice(0, active).findLast(({ level }) => level < row.level);
    if (event.key === "Enter") {
      if (row.entry) activate(row);
      else pane.focus();
    } else if (event.key === "ArrowRight") {
      if (row.unfolded === false) fold(row, false);
    } else if (event.key === "ArrowLeft") {
      if (row.unfolded) fold(row, true);
      else if (parent) tree.select([parent.key]);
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
{#if tree.entries.size > 0}
  <div class="finding">
    <SearchField id="library-search" label={t("library.search")} bind:value={tree.filter} />
    <ActionButton id="lightTable" />
  </div>
{/if}

{#if rows.length > 0}
  <VirtualList
    role="tree"
    label={t("library.tree")}
    multiple
    items={rows}
    keyOf={({ key }) => key}
    heightOf={({ entry }) => (entry ? 32 : 58)}
    {active}
    {onselect}
    {onkey}
    attributesOf={({ key, level, unfolded }) => ({
      ...rowAttributes(pane, key),
      "aria-selected": tree.selected.size > 0 ? tree.selected.has(key) : key === current,
      "aria-level": level,
      "aria-expanded": unfolded,
    })}
  >
    {#snippet row({ key, level, entry, unfolded })}
      {#if level > 1}<span class="indent" style:width="{(level - 2) * 10}px"></span>{/if}
      {#if entry}<EntryRow {entry} {unfolded} />{:else}<PageRow node={key} />{/if}
    {/snippet}
  </VirtualList>
{:else if tree.entries.size > 0}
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
  .finding {
    display: flex;
    padding-right: 7px;
  }
  .finding > :global(:first-child) {
    flex: 1;
    margin-right: 4px;
  }
  .indent {
    flex: none;
  }
</style>
