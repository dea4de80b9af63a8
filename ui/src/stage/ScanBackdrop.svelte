<!-- Lays the open page's images under the shapes. -->
<script lang="ts">
  import Feature from "ol/Feature";
  import { fromExtent } from "ol/geom/Polygon";
  import VectorLayer from "ol/layer/Vector";
  import { unByKey } from "ol/Observable";
  import VectorSource from "ol/source/Vector";
  import { onDestroy, untrack } from "svelte";
  import { page } from "../annotations/page.svelte";
  import { notices } from "../feedback/notices.svelte";
  import type { Bounds } from "../geometry/points";
  import { thumbnailOf } from "../library/thumbnails";
  import { toExtent } from "./coordinates";
  import { picture } from "./picture.svelte";
  import type { Surface } from "./surface";
  import { previewLayer, tileLayer } from "./tiles";

  let { surface, bounds }: { surface: Surface; bounds: Bounds } = $props();

  // Primitives, so that a canvas fetched again with nothing new disturbs nothing.
  const key = $derived(page.canvas?.key);
  const canvasState = $derived(page.canvas?.state);

  $effect(() => {
    void [key, canvasState];
    untrack(() => void picture.load(page.canvas));
  });
  onDestroy(() => queueMicrotask(() => void picture.load(null)));

  $effect(() => {
    const tiles = picture.visible.map((layer) =>
      tileLayer(layer, () => {
        if (!picture.visible.includes(layer) || picture.failure) return;
        picture.failure = "tiles";
        // The cause may be that the file has just gone.
        page.refreshCanvas().catch(notices.fail);
      }),
    );
    const outline = new VectorLayer({
      source: new VectorSource({ features: [new Feature(fromExtent(toExtent(bounds)))] }),
      style: {
        "fill-color": "rgba(255, 255, 255, 0.16)",
        "stroke-color": "rgba(128, 128, 128, 0.6)",
      },
      updateWhileInteracting: true,
    });
    const thumbnail = untrack(() => page.canvas && thumbnailOf(page.canvas));
    if (tiles.length === 0 || !thumbnail) return surface.lay([outline]);

    const standIns = [outline, previewLayer(thumbnail, bounds)];
    const lift = surface.lay([...standIns, ...tiles]);
    const loaded = surface.map.once("loadend", () => {
      if (!picture.failure) for (const layer of standIns) layer.setVisible(false);
    });
    return () => {
      unByKey(loaded);
      lift();
    };
  });
</script>
