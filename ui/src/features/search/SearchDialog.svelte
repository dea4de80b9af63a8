<!-- Searches the whole project as one types, and shows the hits as a list or a gallery. -->
<script lang="ts">
  import LayoutGrid from "@lucide/svelte/icons/layout-grid";
  import Search from "@lucide/svelte/icons/search";
  import { untrack } from "svelte";
  import type { Hit } from "../../kit/api/bindings";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import { Attempt } from "../../kit/widgets/attempt.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import EmptyState from "../../kit/widgets/EmptyState.svelte";
  import IconButton from "../../kit/widgets/IconButton.svelte";
  import { type Closable, openDialog } from "../../kit/widgets/openDialog";
  import Thumbnail from "../../kit/widgets/Thumbnail.svelte";
  import VirtualList from "../../kit/widgets/VirtualList.svelte";
  import { iconOf } from "../../state/annotationIcons";
  import TagDots from "../../state/components/TagDots.svelte";
  import { scopeLabel } from "../../state/describe";
  import { handlerOf } from "../../state/extensions";
  import { library } from "../../state/library.svelte";
  import { openAnnotation } from "../../state/navigation";
  import type { Pane } from "../../state/pane.svelte";
  import { saveQueue } from "../../state/saveQueue";
  import { cropOf } from "../../state/thumbnails";
  import Filters from "./Filters.svelte";
  import { projectSearch } from "./projectSearch.svelte";
  import TagResultsDialog from "./TagResultsDialog.svelte";

  let { pane, close }: { pane: Pane } & Closable = $props();

  const COLUMNS = 5;
  const attempt = new Attempt();
  let field: HTMLInputElement;
  let results: HTMLElement;
  const hits = $derived(projectSearch.hits ?? []);

  $effect(() => {
    void projectSearch.query;
    untrack(() => attempt.run(() => saveQueue.flush().then(() => projectSearch.search())));
  });

  function go({ canvas, annotation }: Hit) {
    close();
    openAnnotation(pane, canvas, annotation.id).catch(notices.fail);
  }

  function add(term: string) {
    projectSearch.query = `${projectSearch.query.trim()} ${term}`.trimStart();
    field.focus();
  }

  function onkeydown(event: KeyboardEvent) {
    const hit = hits[projectSearch.active];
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
      bind:value={projectSearch.query}
      {onkeydown}
    />
    <IconButton
      icon={LayoutGrid}
      label={t("search.gallery")}
      aria-pressed={projectSearch.gallery}
      onclick={() => (projectSearch.gallery = !projectSearch.gallery)}
    />
  </div>
  <div class="line wrapping"><Filters {add} /></div>
  <div bind:this={results} class="results">
    {#if hits.length > 0}
      <VirtualList
        label={t("search.results")}
        items={hits}
        columns={projectSearch.gallery ? COLUMNS : 1}
        keyOf={({ annotation }) => annotation.key}
        heightOf={() => (projectSearch.gallery ? 180 : 58)}
        active={projectSearch.active}
        onselect={(hit, by) => {
          projectSearch.active = hits.indexOf(hit);
          if (by === "pointer") go(hit);
        }}
        onkey={(event, hit) => {
          if (event.key !== "Enter") return;
          event.preventDefault();
          go(hit);
        }}
        onend={() => attempt.run(() => projectSearch.search(true))}
      >
        {#snippet row({ annotation, canvasLabel })}
          {@const still = annotation.regions.some(({ during }) => !during)}
          <div class="hit line grow" class:tile={projectSearch.gallery}>
            <Thumbnail
              src={still ? cropOf(annotation) : null}
              fallback={iconOf(annotation)}
              size={projectSearch.gallery ? 124 : 46}
            />
            <div class="grow">
              <p class="clipped" dir="auto">{annotation.summary || scopeLabel(annotation)}</p>
              <p class="soft small clipped" dir="auto">{library.nameOf(canvasLabel)}</p>
            </div>
            {#if !projectSearch.gallery}<p class="line soft small tags">
                <TagDots tags={annotation.tags} />
              </p>{/if}
          </div>
        {/snippet}
      </VirtualList>
    {:else if projectSearch.hits}
      <EmptyState icon={Search} title={t("search.nothing")} hint={t("search.nothingHint")} />
    {/if}
  </div>
  {#snippet buttons()}
    {@const { query } = projectSearch}
    {@const disabled = hits.length === 0 || !query.trim()}
    <button
      type="button"
      class="button"
      {disabled}
      onclick={() => instead(() => handlerOf("exportMatches")(pane, query))}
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
      {t(projectSearch.hasMore ? "search.atLeast" : "annotations.count", { count: hits.length })}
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
