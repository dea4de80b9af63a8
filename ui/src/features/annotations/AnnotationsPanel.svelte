<!-- The right-hand panel: the pane's annotations, and the editor of the selected one. -->
<script lang="ts">
  import Funnel from "@lucide/svelte/icons/funnel";
  import SquareDashedMousePointer from "@lucide/svelte/icons/square-dashed-mouse-pointer";
  import ActionButton from "../../kit/actions/ActionButton.svelte";
  import type { AnnotationView } from "../../kit/api/bindings";
  import { t } from "../../kit/messages/t";
  import EmptyState from "../../kit/widgets/EmptyState.svelte";
  import SearchField from "../../kit/widgets/SearchField.svelte";
  import Splitter from "../../kit/widgets/Splitter.svelte";
  import VirtualList from "../../kit/widgets/VirtualList.svelte";
  import { stageOf } from "../../stage/stage.svelte";
  import { focusEditor } from "../../state/annotating";
  import { layout } from "../../state/layout.svelte";
  import { usePane } from "../../state/panes.svelte";
  import AnnotationRow from "./AnnotationRow.svelte";
  import Editor from "./Editor.svelte";

  const pane = usePane();
  const stage = stageOf(pane);

  const ROW_HEIGHT = 62;
  const REPLY_HEIGHT = 44;
  const active = $derived.by(() => {
    const id = pane.selection?.view?.id;
    return id === undefined ? -1 : pane.shown.findIndex((view) => view.id === id);
  });

  const atPlayhead = $derived(pane.kind?.rowAtPlayhead?.(pane));
  const playheadRow = $derived(atPlayhead?.index ?? -1);
  const emptyHint = $derived(pane.kind?.emptyHint(pane) ?? "annotations.noPageHint");

  function onselect(view: AnnotationView) {
    pane.select(view.id);
    pane.revealSelection();
  }

  function onkey(event: KeyboardEvent) {
    if (event.key !== "Enter") return;
    event.preventDefault();
    void focusEditor("note");
  }
</script>

<header class="bar">
  <h2 class="clipped">{t("annotations.title")}</h2>
  {#if pane.annotations.length > 0}
    <span class="count">
      {pane.shown === pane.annotations
        ? t("number", { count: pane.annotations.length })
        : t("annotations.filtered", { shown: pane.shown.length, all: pane.annotations.length })}
    </span>
  {/if}
  <span class="grow"></span>
  <ActionButton id="searchProject" />
  <ActionButton id="pageNote" />
  <ActionButton id="export" />
</header>
{#if pane.canvas}
  <SearchField id="annotation-filter" label={t("annotations.filter")} bind:value={pane.filter} />
{/if}

{#if pane.shown.length > 0}
  <VirtualList
    label={t("annotations.list")}
    items={pane.shown}
    keyOf={(view) => view.id}
    heightOf={({ parent }) => (parent ? REPLY_HEIGHT : ROW_HEIGHT)}
    {active}
    follow={atPlayhead?.follow ? playheadRow : active}
    {onselect}
    {onkey}
    attributesOf={(view) => ({
      "data-marked": view.id === pane.hovered?.id || view === pane.shown[playheadRow],
      onpointerenter: () => (pane.hovered = view),
      onpointerleave: () => (pane.hovered = null),
      ondblclick: () => stage.zoomToSelection(),
    })}
  >
    {#snippet row(view)}<AnnotationRow {view} />{/snippet}
  </VirtualList>
{:else if pane.annotations.length > 0}
  <EmptyState icon={Funnel} title={t("search.nothing")} hint={t("annotations.noMatchHint")} />
{:else if pane.canvas && (!pane.loaded || pane.selection)}
  <div class="grow"></div>
{:else}
  <EmptyState icon={SquareDashedMousePointer} title={t("annotations.none")} hint={t(emptyHint)} />
{/if}

{#if pane.selection}
  <Splitter
    label={t("layout.resizeEditor")}
    panel="below"
    min={180}
    max={720}
    bind:size={layout.panels.editorHeight}
  />
  <div class="editor" style:height="{layout.panels.editorHeight}px">
    <!-- A loop, so that an editor keeps its own selection to the end, while it saves on leaving. -->
    {#each [pane.selection] as selection (selection)}<Editor {selection} />{/each}
  </div>
{/if}

<style>
  header {
    padding-left: 14px;
  }
  h2 {
    margin-right: 6px;
  }
  .editor {
    flex: none;
    max-height: calc(100% - 150px);
    background: var(--raised);
  }
</style>
