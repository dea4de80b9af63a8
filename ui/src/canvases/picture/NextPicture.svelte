<!-- Has the next page read ahead, in the direction that pages were last turned. -->
<script lang="ts">
  import { untrack } from "svelte";
  import { pictureLayersOf } from "../../stage/pictureLayers.svelte";
  import { stageOf } from "../../stage/stage.svelte";
  import type { Surface } from "../../stage/surface";
  import { viewpoints } from "../../stage/viewpoints";
  import { placeOf } from "../../state/pagePlace.svelte";
  import { usePane } from "../../state/panes.svelte";
  import { tree } from "../../state/tree.svelte";

  let { surface, mayRead }: { surface: Surface; mayRead: boolean } = $props();

  const pane = usePane();
  const stage = stageOf(pane);

  let cameFrom: number | undefined;
  let open: number | undefined;
  let ahead = $state<number | null>(null);
  $effect(() => {
    const place = placeOf(pane).current;
    if (place && place.node !== open) [cameFrom, open] = [open, place.node];
    ahead = place && (place.next === cameFrom ? place.previous : place.next);
  });

  // A change to the library gives a new entry, so a file that has been replaced is read again.
  const canvas = $derived(ahead === null ? undefined : tree.pages.get(ahead)?.canvas);
  $effect(() => {
    if (!mayRead || !canvas) return;
    const isKept = stage.keepingView;
    untrack(() => {
      const viewpoint = isKept ? surface.viewpoint : viewpoints.of(canvas.key, pane);
      void pictureLayersOf(pane).readAhead.read(canvas, surface, viewpoint);
    });
  });
</script>
