<script lang="ts">
  import LayoutGrid from "@lucide/svelte/icons/layout-grid";
  import Search from "@lucide/svelte/icons/search";
  import { untrack } from "svelte";
  import { scopeLabel } from "../annotations/describe";
  import { saveQueue } from "../annotations/saveQueue";
  import { iconOf } from "../annotations/scopeIcons";
  import type { Hit } from "../api/bindings";
  import ExportDialog from "../exchange/ExportDialog.svelte";
  import { notices } from "../feedback/notices.svelte";
  import { t } from "../i18n/t";
  import { library } from "../library/library.svelte";
  import { openAnnotation } from "../library/navigation";
  import { cropOf } from "../library/thumbnails";
  import TagDots from "../tags/TagDots.svelte";
  import { Attempt } from "../widgets/attempt.svelte";
  import Dialog from "../widgets/Dialog.svelte";
  import EmptyState from "../widgets/EmptyState.svelte";
  import IconButton from "../widgets/IconButton.svelte";
  import { type Closable, openDialog } from "../widgets/openDialog";
  import Thumbnail from "../widgets/Thumbnail.svelte";
  import VirtualList from "../widgets/VirtualList.svelte";
  import Filters from "./Filters.svelte";
  import { finder } from "./finder.svelte";
  import TagResultsDialog from "./TagResultsDialog.svelte";

  let { close }: Closable = $props();

  const COLUMNS = 5;
  const attempt = new Attempt();
  let field: HTMLInputElement;
  let results: HTMLElement;
  const hits = $derived(finder.hits ?? []);

  $effect(() => {
    void finder.query;
    untrack(() => attempt.run(() => saveQueue.flush().then(() => finder.search())));
  });

  function go({ canvas, annotation }: Hit) {
    close();
    openAnnotation(canvas, annotation.id).catch(notices.fail);
  }

  function add(term: string) {
    finder.query = `${finder.query.trim()} ${term}`.trimStart();
    field.focus();
  }

  function onkeydown(event: KeyboardEvent) {
    const hit = hits[finder.active];
    if (event.key === "ArrowDown") results.querySelector<HTMLElement>("[role=listbox]")?.focus();
    else if (event.key === "Enter" && hit && !event.isComposing) go(hit);
    else return;
    event.preventDefault();
  }

  function instead(open: () => Promise<void>) {
    close();
    void open();
  }
</script>

<Dialog title={t("search.title")} {close} {attempt} width={900}>
  <div class="line">
    <input
      bind:this={field}
      class="input"
      dir="auto"
      spellcheck="false"
      aria-label={t("search.title")}
      placeholder={t("search.hint")}
      bind:value={finder.query}
      {onkeydown}
    />
    <IconButton
      icon={LayoutGrid}
      label={t("search.gallery")}
      aria-pressed={finder.gallery}
      onclick={() => (finder.gallery = !finder.gallery)}
    />
  </div>
  <div class="line wrapping"><Filters {add} /></div>
  <div bind:this={results} class="results">
    {#if hits.length > 0}
      <VirtualList
        label={t("search.results")}
        items={hits}
        columns={finder.gallery ? COLUMNS : 1}
        keyOf={({ annotation }) => annotation.key}
        heightOf={() => (finder.gallery ? 180 : 58)}
        active={finder.active}
        onselect={(hit, by) => {
          finder.active = hits.indexOf(hit);
          if (by === "pointer") go(hit);
        }}
        onkey={(event, hit) => {
          if (event.key !== "Enter") return;
          event.preventDefault();
          go(hit);
        }}
        onend={() => attempt.run(() => finder.search(true))}
      >
        {#snippet row({ annotation, canvasLabel })}
          {@const still = annotation.regions.some(({ during }) => !during)}
          <div class="hit line grow" class:tile={finder.gallery}>
            <Thumbnail
              src={still ? cropOf(annotation) : null}
              fallback={iconOf(annotation)}
              size={finder.gallery ? 124 : 46}
            />
            <div class="grow">
              <p class="clipped" dir="auto">{annotation.summary || scopeLabel(annotation)}</p>
              <p class="soft small clipped" dir="auto">{library.nameOf(canvasLabel)}</p>
            </div>
            {#if !finder.gallery}<p class="line soft small tags">
                <TagDots tags={annotation.tags} />
              </p>{/if}
          </div>
        {/snippet}
      </VirtualList>
    {:else if finder.hits}
      <EmptyState icon={Search} title={t("search.nothing")} hint={t("search.nothingHint")} />
    {/if}
  </div>
  {#snippet buttons()}
    {@const { query } = finder}
    {@const disabled = hits.length === 0 || !query.trim()}
    <button
      type="button"
      class="button"
      {disabled}
      onclick={() => instead(() => openDialog(ExportDialog, { query }))}
    >
      {t("search.export")}
    </button>
    <button
      type="button"
      class="button"
      {disabled}
      onclick={() => instead(() => openDialog(TagResultsDialog, { query }))}
    >
      {t("search.tag")}
    </button>
    <span class="soft" role="status">
      {t(finder.hasMore ? "search.atLeast" : "annotations.count", { count: hits.length })}
    </span>
  {/snippet}
</Dialog>

<style>
  .results {
    display: flex;
    flex-direction: column;
    height: min(560px, 100vh - 310px);
    margin: 0 -12px -12px;
  }
  .tile {
    flex-direction: column;
    gap: 4px;
    text-align: center;
  }
  .tile > div {
    width: 100%;
  }
  .tags {
    max-width: 35%;
    padding-left: 1px;
    overflow: hidden;
  }
</style>
