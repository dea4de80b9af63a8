<!-- The right-hand panel: the pane's annotations, and the editor of the selected one. -->
<script lang="ts">
  import Funnel from "@lucide/svelte/icons/funnel";
  import SquareDashedMousePointer from "@lucide/svelte/icons/square-dashed-mouse-pointer";
  import ActionButton from "../../kit/actions/ActionButton.svelte";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import EmptyState from "../../kit/widgets/EmptyState.svelte";
  import SearchField from "../../kit/widgets/SearchField.svelte";
  import Splitter from "../../kit/widgets/Splitter.svelte";
  import { layout } from "../../state/layout.svelte";
  import { usePane } from "../../state/panes.svelte";
  import AnnotationList, { rowHeightOf } from "./AnnotationList.svelte";
  import Editor from "./Editor.svelte";
  import ManyEditor from "./ManyEditor.svelte";

  const pane = usePane();

  const emptyHint = $derived(pane.kind?.emptyHint(pane) ?? "annotations.noPageHint");

  /** What the header and the filter take. */
  const ABOVE_LIST = 92;
  const MANY_HEIGHT = 280;
  const hidden = $derived(pane.annotations.length - pane.unhidden.length);
  /** The editor grows into whatever room a short list leaves. */
  const listHeight = $derived(
    pane.shown.slice(0, 30).reduce((sum, view) => sum + rowHeightOf(view), 0),
  );
</script>

<header class="bar">
  <h2 class="clipped">{t("annotations.title")}</h2>
  {#if pane.count > 0}
    <span class="count">
      {pane.shown === pane.annotations || pane.crowd
        ? t("number", { count: pane.count })
        : t("annotations.filtered", { shown: pane.shown.length, all: pane.count })}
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
{#if pane.isFetchingAll}
  <p class="line soft small hidden" role="status">{t("crowd.listing")}</p>
{:else if pane.crowd}
  <p class="line soft small hidden">
    <span class="grow">{t(pane.crowd.heldArea ? "crowd.inView" : "crowd.some")}</span>
    <button class="button quiet" onclick={() => pane.fetchAll().catch(notices.fail)}>
      {t("crowd.listAll")}
    </button>
  </p>
{:else if hidden > 0}
  <p class="line soft small hidden">
    <span class="grow clipped">{t("display.hidden", { count: hidden })}</span>
    <button class="button quiet" onclick={() => pane.actions.perform("showAll")}>
      {t("display.showAll")}
    </button>
  </p>
{/if}

{#if pane.shown.length > 0}
  <AnnotationList />
{:else if pane.unhidden.length > 0 && !pane.crowd}
  <EmptyState icon={Funnel} title={t("search.nothing")} hint={t("annotations.noMatchHint")} />
{:else if pane.canvas && (!pane.loaded || pane.crowd || pane.selection || hidden > 0)}
  <div class="grow"></div>
{:else}
  <EmptyState icon={SquareDashedMousePointer} title={t("annotations.none")} hint={t(emptyHint)} />
{/if}

{#if pane.selection || pane.many.length > 0}
  <Splitter
    label={t("layout.resizeEditor")}
    panel="below"
    min={180}
    max={720}
    bind:size={layout.panels.editorHeight}
  />
  <div
    class="editor"
    style:--least="{Math.min(
      layout.panels.editorHeight,
      pane.selection ? Infinity : MANY_HEIGHT,
    )}px"
    style:--above="{ABOVE_LIST + listHeight}px"
  >
    <!-- A loop, so that an editor keeps its own selection to the end, while it saves on leaving. -->
    {#each pane.selection ? [pane.selection] : [] as selection (selection)}<Editor
        {selection}
      />{:else}<ManyEditor />{/each}
  </div>
{/if}

<style>
  header {
    padding-left: 14px;
  }
  h2 {
    margin-right: 6px;
  }
  .hidden {
    flex: none;
    margin-top: -4px;
    padding: 0 8px 2px 14px;
  }
  .editor {
    display: flex;
    flex: none;
    flex-direction: column;
    min-height: min(var(--least), 100% - 150px);
    max-height: min(max(1.25 * var(--least), 100% - var(--above)), 100% - 150px);
    background: var(--raised);
  }
</style>
