<script lang="ts">
  import ChevronLeft from "@lucide/svelte/icons/chevron-left";
  import ChevronRight from "@lucide/svelte/icons/chevron-right";
  import ActionButton from "../actions/ActionButton.svelte";
  import { isEnabled } from "../actions/registry";
  import { page } from "../annotations/page.svelte";
  import { call } from "../api/call";
  import { t } from "../i18n/t";
  import { library } from "../library/library.svelte";
  import { atlas } from "../maps/atlas.svelte";

  const sourceKey = $derived(page.canvas?.source);
  const source = $derived(library.source(sourceKey));
  let rightToLeft = $state(false);

  $effect(() => {
    const key = sourceKey;
    rightToLeft = false;
    if (key === undefined) return;
    call("source_details", { key }).then(
      (details) => key === sourceKey && (rightToLeft = details.rightToLeft),
      () => {},
    );
  });
</script>

<header class="bar">
  <ActionButton id="toggleLibrary" plain />
  {#if page.canvas}
    <!-- In a book read from right to left, the next page lies to the left. -->
    <ActionButton id={rightToLeft ? "nextPage" : "previousPage"} icon={ChevronLeft} />
    <ActionButton id={rightToLeft ? "previousPage" : "nextPage"} icon={ChevronRight} />
  {/if}
  <div class="line grow title">
    <h1 class="clipped" dir="auto">
      {page.canvas ? library.nameOf(page.canvas.label) : t("app.name")}
    </h1>
    {#if source && !page.canvas?.label.includes(source.label)}
      <span class="soft clipped source" dir="auto">{source.label}</span>
    {/if}
  </div>
  {#if atlas.sheetOf(page.canvas?.key)}<ActionButton id="showOnMap" />{/if}
  {#if isEnabled("keepOffline")}<ActionButton id="keepOffline" />{/if}
  {#if page.canvas}<ActionButton id="sourceDetails" />{/if}
  <ActionButton id="undo" />
  <ActionButton id="redo" />
  <ActionButton id="toggleAnnotations" plain />
</header>

<style>
  header {
    border-bottom: 1px solid var(--line);
  }
  /* The source's name drops out of sight, onto a second line, when there is little room for it. */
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
