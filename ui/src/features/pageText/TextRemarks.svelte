<!-- Says what is in doubt about a page's text, whenever that text is in sight. -->
<script lang="ts">
  import TriangleAlert from "@lucide/svelte/icons/triangle-alert";
  import { stageOf } from "../../stage/stage.svelte";
  import { usePane } from "../../state/panes.svelte";
  import { pageTextOf } from "./pageText.svelte";
  import { selectingModeOf } from "./selecting";

  const pane = usePane();
  const [stage, text] = [stageOf(pane), pageTextOf(pane)];
</script>

{#if text.isPanelOpen || stage.mode === selectingModeOf(pane) || text.words}
  {#each text.view?.remarks ?? [] as remark, index (index)}
    <div class="line" role="note">
      <TriangleAlert size={15} color="var(--warning)" aria-hidden="true" />
      <p class="grow selectable">{remark}</p>
    </div>
  {/each}
{/if}

<style>
  div {
    flex: none;
    gap: 10px;
    padding: 8px 14px;
    border-bottom: 1px solid var(--line);
    background: var(--warning-soft);
  }
</style>
