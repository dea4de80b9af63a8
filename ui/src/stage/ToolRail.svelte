<!-- The buttons of the drawing tools. -->
<script lang="ts">
  import ActionButton from "../kit/actions/ActionButton.svelte";
  import { t } from "../kit/messages/t";
  import { registered } from "../state/extensions";
  import { usePane } from "../state/panes.svelte";
  import { stageOf } from "./stage.svelte";
  import { tools } from "./tool";

  const pane = usePane();
  const stage = stageOf(pane);
</script>

<div class="floating" role="group" aria-label={t("tools.label")}>
  <ActionButton id="select" />
  {#each tools as { id } (id)}<ActionButton {id} />{/each}
  <hr />
  <ActionButton id="cutHole" />
  {#if stage.inPixels}<ActionButton id="pasteSvg" />{/if}
  {#each registered("toolRailActions").flat() as id (id)}
    {#if pane.actions.isEnabled(id)}<ActionButton {id} />{/if}
  {/each}
</div>

<style>
  div {
    position: absolute;
    top: 10px;
    left: 10px;
    display: grid;
    gap: 2px;
    max-height: calc(100% - 20px);
    padding: 3px;
    overflow: hidden auto;
  }
  hr {
    margin: 2px 6px;
    border: 0;
    border-top: 1px solid var(--line);
  }
</style>
