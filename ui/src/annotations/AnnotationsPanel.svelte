<script lang="ts">
  import Funnel from "@lucide/svelte/icons/funnel";
  import SquareDashedMousePointer from "@lucide/svelte/icons/square-dashed-mouse-pointer";
  import ActionButton from "../actions/ActionButton.svelte";
  import type { AnnotationView } from "../api/bindings";
  import { t } from "../i18n/t";
  import { isDocument, isRecording, isWorld } from "../library/canvasState";
  import { player } from "../recordings/player.svelte";
  import { covers, rangeOf } from "../recordings/time";
  import { layout } from "../shell/layout.svelte";
  import { stage } from "../stage/stage.svelte";
  import EmptyState from "../widgets/EmptyState.svelte";
  import SearchField from "../widgets/SearchField.svelte";
  import Splitter from "../widgets/Splitter.svelte";
  import VirtualList from "../widgets/VirtualList.svelte";
  import AnnotationRow from "./AnnotationRow.svelte";
  import { focusEditor } from "./commands";
  import Editor from "./Editor.svelte";
  import { page } from "./page.svelte";

  const ROW_HEIGHT = 62;
  const REPLY_HEIGHT = 44;
  const active = $derived.by(() => {
    const id = page.selection?.view?.id;
    return id === undefined ? -1 : page.shown.findIndex((view) => view.id === id);
  });

  /** The list follows the playhead: this is the last annotation to have begun that still lasts. */
  const heard = $derived(
    isRecording(page.canvas)
      ? page.shown.findLastIndex((view) => {
          const range = rangeOf(view);
          return range && covers(range, ...player.moment);
        })
      : -1,
  );
  const emptyHint = $derived.by(() => {
    if (isRecording(page.canvas)) return "annotations.noRangesHint";
    if (isDocument(page.canvas)) return "annotations.noMarksHint";
    if (isWorld(page.canvas)) return "annotations.noPlacesHint";
    if (!page.canvas) return "annotations.noPageHint";
    return stage.drawable ? "annotations.noneHint" : "annotations.noSurfaceHint";
  });

  function onselect(view: AnnotationView) {
    page.select(view.id);
    stage.revealSelection();
  }

  function onkey(event: KeyboardEvent) {
    if (event.key !== "Enter") return;
    event.preventDefault();
    void focusEditor("note");
  }
</script>

<header class="bar">
  <h2 class="clipped">{t("annotations.title")}</h2>
  {#if page.annotations.length > 0}
    <span class="count">
      {page.shown === page.annotations
        ? t("number", { count: page.annotations.length })
        : t("annotations.filtered", { shown: page.shown.length, all: page.annotations.length })}
    </span>
  {/if}
  <span class="grow"></span>
  <ActionButton id="searchProject" />
  <ActionButton id="pageNote" />
  <ActionButton id="export" />
</header>
{#if page.canvas}
  <SearchField id="annotation-filter" label={t("annotations.filter")} bind:value={page.filter} />
{/if}

{#if page.shown.length > 0}
  <VirtualList
    label={t("annotations.list")}
    items={page.shown}
    keyOf={(view) => view.id}
    heightOf={({ parent }) => (parent ? REPLY_HEIGHT : ROW_HEIGHT)}
    {active}
    follow={player.playing && heard >= 0 ? heard : active}
    {onselect}
    {onkey}
    attributesOf={(view) => ({
      "data-marked": view.id === page.hovered?.id || view === page.shown[heard],
      onpointerenter: () => (page.hovered = view),
      onpointerleave: () => (page.hovered = null),
      ondblclick: () => stage.zoomToSelection(),
    })}
  >
    {#snippet row(view)}<AnnotationRow {view} />{/snippet}
  </VirtualList>
{:else if page.annotations.length > 0}
  <EmptyState icon={Funnel} title={t("search.nothing")} hint={t("annotations.noMatchHint")} />
{:else if page.canvas && (!page.loaded || page.selection)}
  <div class="grow"></div>
{:else}
  <EmptyState icon={SquareDashedMousePointer} title={t("annotations.none")} hint={t(emptyHint)} />
{/if}

{#if page.selection}
  <Splitter
    label={t("layout.resizeEditor")}
    panel="below"
    min={180}
    max={720}
    bind:size={layout.panels.editorHeight}
  />
  <div class="editor" style:height="{layout.panels.editorHeight}px">
    <!-- A loop, so that an editor keeps its own selection to the end, while it saves on leaving. -->
    {#each [page.selection] as selection (selection)}<Editor {selection} />{/each}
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
