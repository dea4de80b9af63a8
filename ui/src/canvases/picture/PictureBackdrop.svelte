<!-- Lays the open page's images under the shapes. -->
<script lang="ts">
  import Feature from "ol/Feature";
  import { fromExtent } from "ol/geom/Polygon";
  import VectorLayer from "ol/layer/Vector";
  import { unByKey } from "ol/Observable";
  import VectorSource from "ol/source/Vector";
  import { onDestroy, untrack } from "svelte";
  import type { Layer } from "../../kit/api/bindings";
  import type { Bounds } from "../../kit/geometry/points";
  import { notices } from "../../kit/notices/notices.svelte";
  import { isPlain, toneOf } from "../../kit/pixels/tone";
  import { toExtent } from "../../stage/coordinates";
  import { pictureLayersOf } from "../../stage/pictureLayers.svelte";
  import type { Surface } from "../../stage/surface";
  import { previewLayer, tileLayer } from "../../stage/tiles";
  import { pageViews } from "../../state/pageViews";
  import { usePane } from "../../state/panes.svelte";
  import { thumbnailOf } from "../../state/thumbnails";
  import NextPicture from "./NextPicture.svelte";

  let { surface, bounds }: { surface: Surface; bounds: Bounds } = $props();

  const pane = usePane();
  const pictureLayers = pictureLayersOf(pane);

  // Derived as primitives, so that the effects do not run again for an unchanged copy of the canvas.
  const key = $derived(pane.canvas?.key);
  const canvasState = $derived(pane.canvas?.state);

  /** The last page whose tiles have all come. */
  let sharp = $state<number>();

  const tone = $derived(toneOf(pageViews.of(pane.canvas)));

  $effect(() => {
    void [key, canvasState];
    untrack(() => void pictureLayers.load(pane.canvas));
  });
  onDestroy(() => queueMicrotask(() => void pictureLayers.load(null)));

  function failed(layer: Layer) {
    if (!pictureLayers.visible.includes(layer) || pictureLayers.failure) return;
    pictureLayers.failure = "tiles";
    // The cause may be that the file has just gone.
    pane.refreshCanvas().catch(notices.fail);
  }

  $effect(() => {
    const { inHand } = pictureLayers;
    const tiles = pictureLayers.visible.map((layer) =>
      tileLayer(
        layer,
        () => failed(layer),
        (url) => inHand?.tiles.get(url),
      ),
    );
    $effect(() => {
      for (const layer of tiles) layer.getSource()?.setTone(tone);
    });
    const outline = new VectorLayer({
      source: new VectorSource({ features: [new Feature(fromExtent(toExtent(bounds)))] }),
      style: {
        "fill-color": "rgba(255, 255, 255, 0.16)",
        "stroke-color": "rgba(128, 128, 128, 0.6)",
      },
      updateWhileInteracting: true,
    });
    const thumbnail = untrack(() => pane.canvas && thumbnailOf(pane.canvas));
    if (tiles.length === 0 || !thumbnail) return surface.addBackdrop([outline]);

    const preview = () => (untrack(() => isPlain(tone)) ? [previewLayer(thumbnail, bounds)] : []);
    const placeholders = inHand?.tiles.size ? [] : [outline, ...preview()];
    const remove = surface.addBackdrop([...placeholders, ...tiles]);
    pictureLayers.isDrawing = true;
    // Once the scene has set the view.
    if (inHand) queueMicrotask(() => surface.map.loadTilesNow());
    // Until its next frame, the map's word on being complete is about the layers before these.
    let listener = surface.map.once("postrender", () => {
      listener = surface.map.once("rendercomplete", () => {
        pictureLayers.isDrawing = false;
        sharp = key;
        if (!pictureLayers.failure) for (const layer of placeholders) layer.setVisible(false);
      });
    });
    return () => {
      pictureLayers.isDrawing = false;
      unByKey(listener);
      remove();
    };
  });
</script>

<NextPicture {surface} mayRead={sharp === key} />
