<script lang="ts">
  import ActionButton from "../actions/ActionButton.svelte";
  import { perform } from "../actions/perform";
  import { page } from "../annotations/page.svelte";
  import { t } from "../i18n/t";
  import { isWorld } from "../library/canvasState";
  import Adjustments from "./Adjustments.svelte";
  import { picture } from "./picture.svelte";
  import { stage } from "./stage.svelte";
</script>

<div class="controls floating" role="group" aria-label={t("menu.view")}>
  <ActionButton id="zoomOut" />
  {#if !isWorld(page.canvas)}<button
      class="zoom small"
      title={t("action.actualSize")}
      onclick={() => perform("actualSize")}
    >
      {t("percent", { value: Math.round(100 / stage.unit) })}
    </button>{/if}
  <ActionButton id="zoomIn" />
  <ActionButton id="fit" />
  <hr />
  {#if !isWorld(page.canvas)}
    <ActionButton id="turnLeft" />
    <ActionButton id="turnRight" />
    <ActionButton id="keepView" />
    <hr />
  {/if}
  <ActionButton id="adjust" aria-pressed={stage.adjusting || picture.filter !== ""} />
  <ActionButton id="hideShapes" />
</div>
{#if stage.adjusting}<Adjustments />{/if}

<style>
  .controls {
    position: absolute;
    bottom: 10px;
    inset-inline: 0;
    width: fit-content;
    margin: auto;
    display: flex;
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
