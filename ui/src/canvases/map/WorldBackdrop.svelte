<!-- Lays the base map, the added layers and the placed scans on a surface. -->
<script lang="ts">
  import { untrack } from "svelte";
  import type { PlacedScan } from "../../kit/api/bindings";
  import type { Surface } from "../../stage/surface";
  import { theme } from "../../state/theme.svelte";
  import { baseMap } from "./baseMap";
  import { addedLayer, scanLayer } from "./layers";
  import { worldLayers } from "./worldLayers.svelte";

  interface Props {
    surface: Surface;
    placedScans: PlacedScan[];
    /** For all the scans, in place of how the list of layers shows each. */
    scanOpacity?: number;
  }
  let { surface, placedScans, scanOpacity }: Props = $props();

  const ids = $derived(worldLayers.layers.map(({ id }) => id).join());

  $effect(() => {
    void theme.current;
    return surface.addBackdrop(baseMap());
  });

  // The layers are made again only when one comes or goes, not when it is faded.
  $effect(() => {
    void ids;
    const made = untrack(() => worldLayers.layers.map(addedLayer));
    $effect(() => {
      worldLayers.layers.forEach(({ visible, opacity }, index) =>
        made[index]?.setProperties({ visible, opacity }),
      );
    });
    return surface.addBackdrop(made, 1);
  });

  $effect(() => {
    const made = placedScans.map(scanLayer);
    $effect(() =>
      placedScans.forEach((placed, index) =>
        made[index]?.setProperties(
          scanOpacity === undefined ? worldLayers.displayOf(placed) : { opacity: scanOpacity },
        ),
      ),
    );
    return surface.addBackdrop(made, 2);
  });
</script>
