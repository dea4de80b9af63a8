<!-- Searches the whole project as one types, and shows the hits as a list or a gallery. -->
<script lang="ts">
  import LayoutGrid from "@lucide/svelte/icons/layout-grid";
  import Search from "@lucide/svelte/icons/search";
  import EqualApproximately from "@lucide/svelte/icons/equal-approximately";
  import { untrack } from "svelte";
  import type { Hit } from "../../kit/api/bindings";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import { Attempt } from "../../kit/widgets/attempt.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import EmptyState from "../../kit/widgets/EmptyState.svelte";
  import IconButton from "../../kit/widgets/IconButton.svelte";
  import { onEnter } from "../../kit/widgets/onEnter";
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
  import TextHitRow from "./TextHitRow.svelte";
  import { textSearch } from "./textSearch.svelte";
  import UnreadNote from "./UnreadNote.svelte";

  let { pane, close }: { pane: Pane } & Closable = $props();

  const COLUMNS = 5;
  const attempt = new Attempt();
  let field: HTMLInputElement;
  let results: HTMLElement;
  const hits = $derived(projectSearch.hits ?? []);

  const lines = $derived(textSearch.hits);
  const rowHeight = $derived(projectSearch.gallery ? 180 : 58);
  const rows = $derived(Math.ceil(hits.length / (projectSearch.gallery ? COLUMNS : 1)));
  /** Only one of the two groups shows a selected row, which is the one that Enter opens. */
  let prefersText = $state(textSearch.isStepping);
  const isInText = $derived(lines.length > 0 && (prefersText || hits.length === 0));
  let searched: Promise<unknown> = Promise.resolve();

  async function search() {
    await saveQueue.flush();
    await Promise.all([projectSearch.search(), textSearch.search()]);
  }

  $effect(() => {
    void [projectSearch.query, textSearch.tolerant];
    untrack(() => (searched = attempt.run(search)));
  });

  function focusGroup(text: boolean) {
    const group = text ? ".lines" : ".annotations";
    results.querySelector<HTMLElement>(`${group} [role=listbox]`)?.focus();
  }

  /** The arrows run on from one group into the other. */
  function crossOver(event: KeyboardEvent) {
    const isAtEdge = isInText
      ? event.key === "ArrowUp" && textSearch.active === 0
      : event.key === "ArrowDown" && projectSearch.active === hits.length - 1;
    if (!isAtEdge) return;
    event.preventDefault();
    event.stopPropagation();
    focusGroup(!isInText);
  }

  function goToLine(index: number) {
    const target = pane;
    close();
    textSearch.open(target, index).catch(notices.fail);
  }

  async function goToActive() {
    // Enter may come before the answer to the last keys.
    await searched;
    const hit = hits[projectSearch.active];
    if (isInText) goToLine(textSearch.active);
    else if (hit) go(hit);
  }

  function go({ canvas, annotation }: Hit) {
    textSearch.isStepping = false;
    close();
    openAnnotation(pane, canvas, annotation.id).catch(notices.fail);
  }

  function add(term: string) {
    projectSearch.query = `${projectSearch.query.trim()} ${term}`.trimStart();
    field.focus();
  }

  function onkeydown(event: KeyboardEvent) {
    if (event.key === "ArrowDown") focusGroup(isInText);
    else if (event.key === "Enter" && !event.isComposing) void goToActive();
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
      icon={EqualApproximately}
      label={t("search.tolerant")}
      aria-pressed={textSearch.tolerant}
      onclick={() => (textSearch.tolerant = !textSearch.tolerant)}
    />
    <IconButton
      icon={LayoutGrid}
      label={t("search.gallery")}
      aria-pressed={projectSearch.gallery}
      onclick={() => (projectSearch.gallery = !projectSearch.gallery)}
    />
  </div>
  <div class="line wrapping"><Filters {add} /></div>
  <div bind:this={results} class="results" onkeydowncapture={crossOver}>
    {#if textSearch.unread > 0}<UnreadNote {attempt} />{/if}
    {#if hits.length > 0}
      {#if lines.length > 0}<h3 class="soft small">{t("annotations.title")}</h3>{/if}
      <div
        class="group annotations"
        class:sharing={lines.length > 0}
        style:--height="{rows * rowHeight}px"
        onfocusin={() => (prefersText = false)}
      >
        <VirtualList
          label={t("search.results")}
          items={hits}
          columns={projectSearch.gallery ? COLUMNS : 1}
          keyOf={({ annotation }) => annotation.key}
          heightOf={() => rowHeight}
          active={isInText ? -1 : projectSearch.active}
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
      </div>
    {/if}
    {#if lines.length > 0}
      <h3 class="soft small">{t("search.inText")}</h3>
      <div class="group lines" onfocusin={() => (prefersText = true)}>
        <VirtualList
          label={t("search.inText")}
          items={lines}
          keyOf={({ line }) => line}
          heightOf={() => 58}
          active={isInText ? textSearch.active : -1}
          onselect={(hit, by) => {
            textSearch.active = lines.indexOf(hit);
            if (by === "pointer") goToLine(textSearch.active);
          }}
          onkey={(event) => onEnter(() => goToLine(textSearch.active))(event)}
          onend={() => attempt.run(() => textSearch.searchOn())}
        >
          {#snippet row(hit)}<TextHitRow {hit} />{/snippet}
        </VirtualList>
      </div>
    {:else if projectSearch.hits?.length === 0}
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
      {#if lines.length > 0}
        · {t(textSearch.hasMore ? "search.linesSoFar" : "pageText.lines", { count: lines.length })}
      {/if}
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
  h3 {
    padding: 6px 12px 4px;
  }
  .group {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }
  .sharing {
    flex: 0 0 min(var(--height), 42%);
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
