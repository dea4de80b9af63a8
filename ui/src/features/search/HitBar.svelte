<!-- Above the page after a hit in its text was opened: which hit this is, and the way to the next. -->
<script lang="ts">
  import Search from "@lucide/svelte/icons/search";
  import X from "@lucide/svelte/icons/x";
  import ActionButton from "../../kit/actions/ActionButton.svelte";
  import { t } from "../../kit/messages/t";
  import IconButton from "../../kit/widgets/IconButton.svelte";
  import { stageOf } from "../../stage/stage.svelte";
  import { usePane } from "../../state/panes.svelte";
  import { projectSearch } from "./projectSearch.svelte";
  import { textSearch } from "./textSearch.svelte";

  const pane = usePane();
  const stage = stageOf(pane);

  const place = $derived({ number: textSearch.active + 1, of: textSearch.hits.length });

  /** Enter and Escape serve the search only where the page has no other use for them. */
  function onkeydowncapture(event: KeyboardEvent) {
    const { target, key, shiftKey } = event;
    const isOnPage =
      target === document.body || (target instanceof Element && target.matches("[data-viewer]"));
    if (!textSearch.isStepping || !isOnPage || !stage.surface) return;
    if (pane.selection || stage.tool) return;
    if (key === "Enter") pane.actions.perform(shiftKey ? "previousHit" : "nextHit");
    else if (key === "Escape") textSearch.isStepping = false;
  }

  function end() {
    textSearch.isStepping = false;
    pane.focus();
  }
</script>

<svelte:window {onkeydowncapture} />

{#if textSearch.isStepping}
  <div class="bar" role="search" aria-label={t("search.inText")}>
    <button class="line query" onclick={() => pane.actions.perform("searchProject")}>
      <Search size={14} aria-hidden="true" />
      <span class="clipped" dir="auto">{projectSearch.query}</span>
    </button>
    <span class="soft small grow clipped" aria-live="polite">
      {t(textSearch.hasMore ? "search.hitOfMore" : "search.hitOf", place)}
    </span>
    <ActionButton id="previousHit" />
    <ActionButton id="nextHit" />
    <IconButton icon={X} label={t("search.endStepping")} onclick={end} />
  </div>
{/if}

<style>
  .bar {
    height: 36px;
    border-bottom: 1px solid var(--line);
  }
  .query {
    min-width: 0;
    margin-right: 4px;
    padding: 3px 8px;
    font-weight: 600;
  }
  .query:hover {
    background: var(--hover);
  }
</style>
