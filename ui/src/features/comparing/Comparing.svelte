<!-- For each pane: its overlay. The first pane also keeps the lock between the two, and remembers them. -->
<script lang="ts">
  import { untrack } from "svelte";
  import { stageOf } from "../../stage/stage.svelte";
  import { pageViews } from "../../state/pageViews";
  import { panes, usePane } from "../../state/panes.svelte";
  import { arrangement } from "./arrangement.svelte";
  import { lockViews } from "./lockViews";
  import OverlaidPicture from "./OverlaidPicture.svelte";
  import { overlayOf } from "./overlays.svelte";

  const pane = usePane();
  const [stage, own] = [stageOf(pane), overlayOf(pane)];

  if (pane === panes.first) {
    const mirroring = $derived(panes.all.map(({ canvas }) => pageViews.of(canvas).mirrored).join());
    $effect(() => arrangement.remember());
    $effect(() => {
      const [first, second] = panes.all.map((one) => stageOf(one).surface);
      void mirroring;
      if (arrangement.isLocked && first && second) return untrack(() => lockViews(first, second));
    });
  }
</script>

{#each own.overlay ? [own.overlay] : [] as overlay (overlay.id)}
  {#each stage.surface ? [stage.surface] : [] as surface (surface)}<OverlaidPicture
      {surface}
      {overlay}
    />{/each}
{/each}
