<script lang="ts">
  import ActionButton from "../actions/ActionButton.svelte";
  import { page } from "../annotations/page.svelte";
  import { t } from "../i18n/t";
  import { isWorld } from "../library/canvasState";

  const TOOLS = ["select", "rectangle", "polygon", "ellipse", "freehand", "line", "point"] as const;
</script>

<div class="floating" role="group" aria-label={t("tools.label")}>
  {#each TOOLS as id (id)}<ActionButton {id} />{/each}
  <hr />
  <ActionButton id="cutHole" />
  {#if !isWorld(page.canvas)}<ActionButton id="pasteSvg" />{/if}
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
