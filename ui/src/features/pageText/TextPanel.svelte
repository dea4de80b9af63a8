<!-- The panel beside the picture, with the page's text or the ways to give it some. -->
<script lang="ts">
  import TextAlignStart from "@lucide/svelte/icons/text-align-start";
  import ActionButton from "../../kit/actions/ActionButton.svelte";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import EmptyState from "../../kit/widgets/EmptyState.svelte";
  import Splitter from "../../kit/widgets/Splitter.svelte";
  import { layout } from "../../state/layout.svelte";
  import { usePane } from "../../state/panes.svelte";
  import LineList from "./LineList.svelte";
  import { pageTextOf } from "./pageText.svelte";
  import { isBeingRead } from "./reading";

  const pane = usePane();
  const text = pageTextOf(pane);

  const WAYS_TO_START = ["drawLines", "addLine", "importText"] as const;

  const isReading = $derived(isBeingRead({ kind: "canvas", key: text.canvas ?? -1 }));
  const summary = $derived.by(() => {
    const count = text.lines.filter(({ state }) => state === "corrected").length;
    const isMachineRead = text.lines.some(({ state }) => state === "machine");
    const parts = [
      isMachineRead && t("lineState.machine"),
      count > 0 && t("pageText.corrected", { count }),
      text.view?.origin,
    ];
    return parts.filter(Boolean).join(" · ");
  });
</script>

{#if text.isPanelOpen}
  <section
    aria-label={t("pageText.title")}
    style:width="{layout.panels.textWidth}px"
    data-page-text
  >
    <Splitter
      label={t("layout.resizeText")}
      panel="right"
      min={220}
      max={800}
      bind:size={layout.panels.textWidth}
    />
    <div class="panel grow">
      <header class="bar">
        <h2 class="clipped">{t("pageText.title")}</h2>
        {#if text.lines.length > 0}
          <span class="count" title={t("pageText.lines", { count: text.lines.length })}>
            {t("number", { count: text.lines.length })}
          </span>
          <span class="grow"></span>
          <ActionButton id="drawLines" />
          <ActionButton id="textHistory" />
          <ActionButton id="exportText" />
        {/if}
      </header>
      {#if text.lines.length > 0}
        {#key text.canvas}<LineList />{/key}
        {#if summary}<p class="soft small clipped summary" title={summary}>{summary}</p>{/if}
      {:else if isReading}
        <p class="soft waiting" role="status">{t("reading.job")}</p>
      {:else if text.view?.isUnread && !text.fetchFailure}
        <p class="soft waiting" role="status">{t("search.fetchingText")}</p>
      {:else if text.view}
        <EmptyState
          icon={TextAlignStart}
          title={t(text.fetchFailure ? "pageText.notFetched" : "pageText.none")}
          hint={text.fetchFailure ?? t("pageText.noneHint")}
        >
          {#if text.fetchFailure}
            <button class="button" onclick={() => text.fetchUnread().catch(notices.fail)}>
              {t("retry")}
            </button>
          {/if}
          {#if pane.actions.isEnabled("readPage")}
            <button class="button primary" onclick={() => pane.actions.perform("readPage")}>
              {t("action.readPage")}
            </button>
          {/if}
          {#each WAYS_TO_START as id (id)}
            <button class="button quiet" onclick={() => pane.actions.perform(id)}>
              {t(`action.${id}`)}
            </button>
          {/each}
        </EmptyState>
      {/if}
    </div>
  </section>
{/if}

<style>
  section {
    display: flex;
    flex: none;
    max-width: 50%;
  }
  .panel {
    display: flex;
    flex-direction: column;
  }
  header {
    padding-left: 14px;
  }
  h2 {
    margin-right: 6px;
  }
  .summary {
    flex: none;
    padding: 5px 14px;
    border-top: 1px solid var(--line);
  }
  .waiting {
    margin: auto;
  }
</style>
