<!-- Shows the world map, to be drawn on. -->
<script lang="ts">
  import { untrack } from "svelte";
  import DrawingArea from "../../stage/DrawingArea.svelte";
  import { stageOf } from "../../stage/stage.svelte";
  import { usePane } from "../../state/panes.svelte";
  import MapControls from "./MapControls.svelte";
  import NamesLayer from "./NamesLayer.svelte";
  import OtherCanvasesLayer from "./OtherCanvasesLayer.svelte";
  import { INHABITED } from "./places";
  import { boundsOfWork, placesElsewhereOf, placesIn } from "./work.svelte";
  import WorldBackdrop from "./WorldBackdrop.svelte";
  import { worldLayers } from "./worldLayers.svelte";
  import { worldSurface } from "./worldSurface";

  const pane = usePane();
  const stage = stageOf(pane);
  const isLoaded = $derived(pane.loaded && placesElsewhereOf(pane).views !== null);

  /** A map that nobody has moved opens on the work, unless that takes much of the world anyway. */
  function openOnWork() {
    const work = stage.surface?.viewpoint.fitted && boundsOfWork(pane);
    if (work && work[2] - work[0] < INHABITED[2]) stage.surface?.zoomTo(work);
  }
  $effect(() => void (isLoaded && untrack(openOnWork)));
</script>

<DrawingArea createSurface={() => worldSurface([0, 0])} background="var(--sea)">
  {#snippet backdrop(surface)}
    <WorldBackdrop {surface} placedScans={worldLayers.placedScans} />
    <OtherCanvasesLayer {surface} />
    <NamesLayer {surface} places={pane.shapesHidden ? [] : placesIn(pane)} />
  {/snippet}
  {#snippet controls()}<MapControls />{/snippet}
</DrawingArea>
