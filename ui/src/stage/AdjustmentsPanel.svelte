<!-- The sliders for brightness, contrast and angle. -->
<script lang="ts">
  import { t } from "../kit/messages/t";
  import { usePane } from "../state/panes.svelte";
  import { stageOf } from "./stage.svelte";

  const pane = usePane();
  const stage = stageOf(pane);

  const DEGREE = Math.PI / 180;
  const degrees = $derived(Math.round((stage.rotation / DEGREE) * 2) / 2);

  function reset() {
    stage.resetAdjustments();
    stage.surface?.setRotation(0);
  }

  function onkeydown(event: KeyboardEvent) {
    if (event.key !== "Escape") return;
    stage.adjustmentsOpen = false;
    pane.focus();
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_element_interactions (Escape bubbles up from the controls) -->
<div id="adjustments" class="floating" role="group" aria-label={t("action.adjust")} {onkeydown}>
  {#each ["brightness", "contrast"] as const as name (name)}
    <label>
      {t(`adjust.${name}`)}
      <input type="range" min="20" max="300" step="5" bind:value={stage.adjustments[name]} />
      <span class="soft small" aria-hidden="true">
        {t("percent", { value: stage.adjustments[name] })}
      </span>
    </label>
  {/each}
  <label>
    {t("adjust.angle")}
    <input
      type="range"
      min="-180"
      max="180"
      step="0.5"
      bind:value={() => degrees, (value) => stage.surface?.setRotation(value * DEGREE)}
    />
    <span class="soft small" aria-hidden="true">{t("degrees", { value: degrees })}</span>
  </label>
  <div class="line">
    <label class="line grow">
      <input type="checkbox" bind:checked={stage.adjustments.inverted} />{t("action.invert")}
    </label>
    <button class="button quiet" onclick={reset}>{t("adjust.reset")}</button>
  </div>
</div>

<style>
  #adjustments {
    position: absolute;
    bottom: 54px;
    left: calc(50% - 146px);
    z-index: 4;
    display: grid;
    gap: 8px;
    width: 292px;
    padding: 12px 12px 8px;
  }
  #adjustments > label {
    display: grid;
    grid-template-columns: 76px minmax(0, 1fr) 42px;
    align-items: center;
    gap: 6px;
  }
  span {
    text-align: right;
  }
</style>
