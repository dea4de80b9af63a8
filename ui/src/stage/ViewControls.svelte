<!-- The buttons that zoom, turn and adjust the view. -->
<script lang="ts">
  import ActionButton from "../kit/actions/ActionButton.svelte";
  import { t } from "../kit/messages/t";
  import { isPlain } from "../kit/pixels/tone";
  import { pageViews } from "../state/pageViews";
  import { panes, usePane } from "../state/panes.svelte";
  import { stageOf } from "./stage.svelte";

  const pane = usePane();
  const stage = stageOf(pane);
  const view = $derived(pageViews.of(pane.canvas));
  const isAdjusted = $derived(view.mirrored || !isPlain(view));
</script>

<div class="controls floating" role="group" aria-label={t("menu.view")}>
  <ActionButton id="zoomOut" />
  {#if stage.inPixels}<button
      class="zoom small"
      title={t("action.actualSize")}
      onclick={() => pane.actions.perform("actualSize")}
    >
      {t("percent", { value: Math.round(100 / stage.unit) })}
    </button>{/if}
  <ActionButton id="zoomIn" />
  <ActionButton id="fit" />
  <hr />
  {#if stage.inPixels && !panes.isSplit}
    <ActionButton id="turnLeft" />
    <ActionButton id="turnRight" />
    <ActionButton id="keepView" />
    <hr />
  {/if}
  <ActionButton id="adjust" aria-pressed={stage.adjustmentsOpen || isAdjusted} />
  <ActionButton id="hideShapes" />
</div>

<style>
  .controls {
    position: absolute;
    bottom: 10px;
    z-index: 1;
    inset-inline: 0;
    width: fit-content;
    margin: auto;
    display: flex;
    flex-wrap: wrap;
    justify-content: center;
    max-width: calc(100% - 20px);
    gap: 2px;
    padding: 3px;
  }
  .zoom {
    width: 48px;
    font-variant-numeric: tabular-nums;
    text-align: center;
  }
  .zoom:hover {
    background: var(--hover);
  }
  hr {
    margin: 6px 2px;
    border: 0;
    border-left: 1px solid var(--line);
  }
</style>
