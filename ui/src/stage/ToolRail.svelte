<!-- The buttons of the drawing tools. -->
<script lang="ts">
  import ActionButton from "../kit/actions/ActionButton.svelte";
  import { t } from "../kit/messages/t";
  import { usePane } from "../state/panes.svelte";
  import { stageOf } from "./stage.svelte";
  import { tools } from "./tool";

  const stage = stageOf(usePane());
</script>

<div class="floating" role="group" aria-label={t("tools.label")}>
  <ActionButton id="select" />
  {#each tools as { id } (id)}<ActionButton {id} />{/each}
  <hr />
  <ActionButton id="cutHole" />
  {#if stage.inPixels}<ActionButton id="pasteSvg" />{/if}
</div>

<style>
  div {
    position: absolute;
    top: 10px;
    left: 10px;
    display: grid;
    gap: 2px;
    padding: 3px;
  }
  hr {
    margin: 2px 6px;
    border: 0;
    border-top: 1px solid var(--line);
  }
</style>
