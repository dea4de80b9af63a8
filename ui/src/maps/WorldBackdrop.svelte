<!-- Lays the base map, the added layers and the placed scans on a surface. -->
<script lang="ts">
  import { untrack } from "svelte";
  import { MediaQuery } from "svelte/reactivity";
  import type { Sheet } from "../api/bindings";
  import type { Surface } from "../stage/surface";
  import { atlas } from "./atlas.svelte";
  import { baseMap } from "./baseMap";
  import { addedLayer, sheetLayer } from "./layers";

  let { surface, sheets }: { surface: Surface; sheets: Sheet[] } = $props();

  const dark = new MediaQuery("prefers-color-scheme: dark");
  const ids = $derived(atlas.layers.map(({ id }) => id).join());

  $effect(() => {
    void dark.current;
    return surface.lay(baseMap());
  });

  // The layers are made again only when one comes or goes, not when it is faded.
  $effect(() => {
    void ids;
    const made = untrack(() => atlas.layers.map(addedLayer));
    $effect(() => {
      atlas.layers.forEach(({ visible, opacity }, index) =>
        made[index]?.setProperties({ visible, opacity }),
      );
    });
    return surface.lay(made, 1);
  });

  $effect(() => {
    const made = sheets.map(sheetLayer);
    $effect(() =>
      sheets.forEach((sheet, index) => made[index]?.setProperties(atlas.lookOf(sheet))),
    );
    return surface.lay(made, 2);
  });
</script>
