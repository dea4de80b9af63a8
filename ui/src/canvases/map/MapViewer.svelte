<!-- Shows the world map, to be drawn on. -->
<script lang="ts">
  import DrawingArea from "../../stage/DrawingArea.svelte";
  import MapControls from "./MapControls.svelte";
  import OtherCanvasesLayer from "./OtherCanvasesLayer.svelte";
  import WorldBackdrop from "./WorldBackdrop.svelte";
  import { worldLayers } from "./worldLayers.svelte";
  import { worldSurface } from "./worldSurface";
</script>

<DrawingArea createSurface={() => worldSurface([0, 0])} background="var(--sea)">
  {#snippet backdrop(surface)}
    <WorldBackdrop {surface} placedScans={worldLayers.placedScans} />
    <OtherCanvasesLayer {surface} />
  {/snippet}
  {#snippet controls()}<MapControls />{/snippet}
</DrawingArea>
