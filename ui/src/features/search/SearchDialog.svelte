<!-- Searches the whole project as one types, and shows the hits as a list, a gallery or a table. -->
<script lang="ts">
  import LayoutGrid from "@lucide/svelte/icons/layout-grid";
  import Search from "@lucide/svelte/icons/search";
  import EqualApproximately from "@lucide/svelte/icons/equal-approximately";
  import Table from "@lucide/svelte/icons/table";
  import { untrack } from "svelte";
  import type { DescriptionHit, Finding } from "../../kit/api/bindings";
  import { call } from "../../kit/api/call";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import { Attempt } from "../../kit/widgets/attempt.svelte";
  import Dialog from "../../kit/widgets/Dialog.svelte";
  import EmptyState from "../../kit/widgets/EmptyState.svelte";
  import IconButton from "../../kit/widgets/IconButton.svelte";
  import NameDialog from "../../kit/widgets/NameDialog.svelte";
  import { onEnter } from "../../kit/widgets/onEnter";
  import { type Closable, openDialog } from "../../kit/widgets/openDialog";
  import VirtualList from "../../kit/widgets/VirtualList.svelte";
  import { handlerOf } from "../../state/extensions";
  import { openAnnotation, showNode } from "../../state/navigation";
  import { overview } from "../../state/overview.svelte";
  import type { Pane } from "../../state/pane.svelte";
  import { saveQueue } from "../../state/saveQueue";
  import { tree } from "../../state/tree.svelte";
  import AnnotationHit from "./AnnotationHit.svelte";
  import DescriptionHits from "./DescriptionHits.svelte";
  import Filters from "./Filters.svelte";
  import HitTable from "./HitTable.svelte";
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
  const isGallery = $derived(projectSearch.view === "gallery");
  const isTable = $derived(projectSearch.view === "rows");
  const lines = $derived(isTable ? [] : textSearch.hits);
  const described = $derived(isTable ? [] : projectSearch.described);
  const isSomeLeftOut = $derived(
    isTable && textSearch.hits.length + projectSearch.described.length > 0,
  );
  const rowHeight = $derived(isGallery ? 190 : 58);
  const rows = $derived(Math.ceil(hits.length / (isGallery ? COLUMNS : 1)));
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
    results.querySelector<HTMLElement>(`${group} [role=listbox], [role=grid]`)?.focus();
  }

  /** The arrows run on from one group into the other. */
  function crossOver(event: KeyboardEvent) {
    if (isTable) return;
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
    else if (described[0]) goToDescribed(described[0]);
  }

  function go({ canvas, annotation }: Finding) {
    textSearch.isStepping = false;
    close();
    openAnnotation(pane, canvas, annotation.id).catch(notices.fail);
  }

  function goToDescribed({ node }: DescriptionHit) {
    const target = pane;
    close();
    showNode(target, node).then(() => {
      tree.select([node]);
      overview.describing = true;
    }, notices.fail);
  }

  function save(query: string) {
    const run = (name: string) => saveQueue.run(() => call("save_search", { name, query }));
    const words = { title: t("search.saveTitle"), label: t("search.saveNow") };
    return openDialog(NameDialog, {
      ...words,
      name: query.trim(),
      hint: t("search.saveHint"),
      run,
    });
  }

  function add(term: string) {
    projectSearch.query = `${projectSearch.query.trim()} ${term}`.trimStart();
    field.focus();
  }

  function showList() {
    projectSearch.view = "list";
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

<Dialog title={t("search.title")} {close} {attempt} width={isTable ? 1180 : 900}>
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
      aria-pressed={isGallery}
      onclick={() => (projectSearch.view = isGallery ? "list" : "gallery")}
    />
    <IconButton
      icon={Table}
      label={t("search.table")}
      aria-pressed={isTable}
      onclick={() => (projectSearch.view = isTable ? "list" : "rows")}
    />
  </div>
  <div class="line wrapping"><Filters {add} /></div>
  <div bind:this={results} class={["results", { tabled: isTable }]} onkeydowncapture={crossOver}>
    {#if textSearch.unread > 0}<UnreadNote {attempt} />{/if}
    {#if isSomeLeftOut}
      <p class="line soft small left-out">
        {t("search.notInTable")}
        <button type="button" class="button quiet" onclick={showList}>{t("search.showAll")}</button>
      </p>
    {/if}
    {#if described.length > 0}
      <DescriptionHits isAlone={hits.length + lines.length === 0} open={goToDescribed} />
    {/if}
    {#if hits.length > 0 && isTable}
      <HitTable {attempt} open={go} />
    {:else if hits.length > 0}
      {#if lines.length + described.length > 0}<h3 class="soft small">
          {t("annotations.title")}
        </h3>{/if}
      <div
        class={["group annotations", { sharing: lines.length > 0 }]}
        style:--height="{rows * rowHeight}px"
        onfocusin={() => (prefersText = false)}
      >
        <VirtualList
          label={t("search.results")}
          items={hits}
          columns={isGallery ? COLUMNS : 1}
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
          {#snippet row(hit)}<AnnotationHit {hit} isTile={isGallery} />{/snippet}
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
    {:else if projectSearch.hits?.length === 0 && described.length === 0 && !isSomeLeftOut}
      <EmptyState icon={Search} title={t("search.nothing")} hint={t("search.nothingHint")} />
    {/if}
  </div>
  {#snippet buttons()}
    {const { query } = $derived(projectSearch)}
    {const disabled = $derived(hits.length === 0 || !query.trim())}
    <button
      type="button"
      class="button"
      disabled={hits.length === 0}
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
    <button
      type="button"
      class="button"
      disabled={!query.trim()}
      onclick={() => instead(() => save(query))}
    >
      {t("search.save")}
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
  .left-out {
    padding: 6px 20px;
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
  .results.tabled {
    margin: 0 -20px -18px;
    border-top: 1px solid var(--line);
  }
</style>
