<!-- The bar above a canvas: its name, the page turners, and undo. -->
<script lang="ts">
  import ChevronLeft from "@lucide/svelte/icons/chevron-left";
  import ChevronRight from "@lucide/svelte/icons/chevron-right";
  import X from "@lucide/svelte/icons/x";
  import ActionButton from "../kit/actions/ActionButton.svelte";
  import { call, unlessNotFound } from "../kit/api/call";
  import { t } from "../kit/messages/t";
  import { notices } from "../kit/notices/notices.svelte";
  import IconButton from "../kit/widgets/IconButton.svelte";
  import { registered } from "../state/extensions";
  import { layout } from "../state/layout.svelte";
  import { library } from "../state/library.svelte";
  import { placeOf } from "../state/pagePlace.svelte";
  import { panes, usePane } from "../state/panes.svelte";
  import { TOP, tree } from "../state/tree.svelte";

  const pane = usePane();

  const sourceKey = $derived(pane.canvas?.source);
  const place = $derived(placeOf(pane).current);
  const name = $derived(library.nameOf(place?.name ?? pane.canvas?.label ?? t("app.name")));
  const path = $derived(tree.pathOf(place?.ancestors[0] ?? TOP));
  let rightToLeft = $state(false);

  $effect(() => {
    const key = sourceKey;
    rightToLeft = false;
    if (key === undefined) return;
    unlessNotFound(call("source_details", { key })).then(
      (details) => details && key === sourceKey && (rightToLeft = details.rightToLeft),
      notices.fail,
    );
  });

  const closeThis = () => panes.first.actions.perform("splitStage");
</script>

<header class={["bar", { active: panes.isSplit && pane === panes.active }]}>
  {#if pane === panes.first}<ActionButton id="toggleLibrary" plain />{/if}
  {#if pane.canvas}
    <!-- In a book read from right to left, the next page lies to the left. -->
    <ActionButton id={rightToLeft ? "nextPage" : "previousPage"} icon={ChevronLeft} />
    <ActionButton id={rightToLeft ? "previousPage" : "nextPage"} icon={ChevronRight} />
  {/if}
  <div class="line grow title">
    <h1 class="clipped" dir="auto">
      {name}
    </h1>
    {#if path && path !== name}
      <span class="soft clipped source" dir="auto" title={path}>{path}</span>
    {/if}
  </div>
  {#each registered("titleBarActions").flat() as id (id)}
    {#if pane.actions.isEnabled(id)}<ActionButton {id} />{/if}
  {/each}
  {#if !panes.isSplit}
    {#if pane.canvas}<ActionButton id="splitStage" /><ActionButton id="sourceDetails" />{/if}
  {:else if pane !== panes.first}
    <ActionButton id="lockViews" />
    <IconButton icon={X} label={t("panes.closeSecond")} onclick={closeThis} />
  {/if}
  {#if pane === panes.first}<ActionButton id="undo" /><ActionButton id="redo" />{/if}
  {#if pane === panes.all.at(layout.panels.panesStacked ? 0 : -1)}<ActionButton
      id="toggleAnnotations"
      plain
    />{/if}
</header>

<style>
  header {
    border-bottom: 1px solid var(--line);
  }
  .active {
    border-color: var(--accent);
    box-shadow: inset 0 -1px var(--accent);
  }
  /* The path drops out of sight, onto a second line, when there is little room for it. */
  .title {
    flex-wrap: wrap;
    height: 30px;
    padding: 0 6px;
    overflow: hidden;
    line-height: 30px;
  }
  .source {
    flex: 1 1 90px;
  }
</style>
