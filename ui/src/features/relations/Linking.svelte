<!-- Keeps a pane's links current, and shows the one that is being dragged from it. -->
<script lang="ts">
  import { untrack } from "svelte";
  import { notices } from "../../kit/notices/notices.svelte";
  import { panes, usePane } from "../../state/panes.svelte";
  import { dragged } from "./dragging.svelte";
  import { relatedOf } from "./related.svelte";

  const pane = usePane();
  const key = $derived(pane.canvas?.key);

  $effect(() => {
    void key;
    untrack(() => relatedOf(pane).refresh().catch(notices.fail));
  });
</script>

{#if dragged.line && pane === panes.active}
  {const [[x1, y1], [x2, y2]] = $derived(dragged.line)}
  <svg aria-hidden="true">
    <line {x1} {y1} {x2} {y2} stroke="#fff" stroke-width="5" />
    <line {x1} {y1} {x2} {y2} stroke="#1463ff" stroke-width="2.5" />
    <circle cx={x1} cy={y1} r="5" /><circle cx={x2} cy={y2} r="5" />
  </svg>
{/if}

<style>
  svg {
    position: fixed;
    inset: 0;
    z-index: 10;
    width: 100%;
    height: 100%;
    pointer-events: none;
  }
  circle {
    fill: #1463ff;
    stroke: #fff;
    stroke-width: 1.5;
  }
</style>
