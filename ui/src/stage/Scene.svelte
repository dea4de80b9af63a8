<!-- Keeps the drawing surface in step with the open page. -->
<script lang="ts">
  import Feature from "ol/Feature";
  import { fromExtent } from "ol/geom/Polygon";
  import LayerGroup from "ol/layer/Group";
  import VectorLayer from "ol/layer/Vector";
  import { unByKey } from "ol/Observable";
  import VectorSource from "ol/source/Vector";
  import { onDestroy, untrack } from "svelte";
  import { annotateSvg } from "../annotations/commands";
  import { page } from "../annotations/page.svelte";
  import { Crowd } from "../drawing/crowd";
  import { Editing } from "../drawing/editing.svelte";
  import { notices } from "../feedback/notices.svelte";
  import { boundsOf } from "../geometry/outline";
  import type { Bounds } from "../geometry/points";
  import { t } from "../i18n/t";
  import { hasPicture } from "../library/canvasState";
  import { thumbnailOf } from "../library/thumbnails";
  import { isTextField } from "../widgets/focus";
  import { isDialogOpen } from "../widgets/openDialog";
  import { picture } from "./picture.svelte";
  import { stage } from "./stage.svelte";
  import { Surface, toExtent } from "./surface";
  import { previewLayer, tileLayer } from "./tiles";
  import { viewpoints } from "./viewpoints";

  const UNKNOWN_SIZE = 1000;
  const surface = new Surface();
  const { map } = surface;
  const crowd = new Crowd(map);
  const editing = new Editing(surface, crowd);
  const blankPage = new VectorLayer({
    source: new VectorSource(),
    style: {
      "fill-color": "rgba(255, 255, 255, 0.16)",
      "stroke-color": "rgba(128, 128, 128, 0.6)",
    },
    updateWhileInteracting: true,
  });
  const images = new LayerGroup();
  const overlay = new VectorSource({ useSpatialIndex: false });
  let tilesPending = $state(false);
  let shownKey: number | undefined;

  map.setLayers([
    blankPage,
    images,
    crowd.layer,
    new VectorLayer({ source: overlay, updateWhileInteracting: true, updateWhileAnimating: true }),
  ]);
  map.addInteraction(editing.interaction);
  map.on("loadstart", () => (tilesPending = true));
  map.on("loadend", () => (tilesPending = false));
  surface.onmove = (viewpoint) => {
    stage.unit = viewpoint.unit;
    stage.rotation = viewpoint.rotation;
    if (shownKey !== undefined) viewpoints.note(shownKey, viewpoint);
  };
  stage.surface = surface;
  onDestroy(() => {
    stage.surface = stage.pointer = null;
    surface.dispose();
  });

  // Primitives, so that a canvas fetched again with nothing new disturbs nothing.
  const key = $derived(page.canvas?.key);
  const canvasState = $derived(page.canvas?.state);
  const hasSize = $derived(stage.drawable);
  const width = $derived(page.canvas?.width ?? UNKNOWN_SIZE);
  const height = $derived(page.canvas?.height ?? UNKNOWN_SIZE);

  /** Without a size, the page is taken to reach a little beyond its shapes. */
  function pageBounds(): Bounds {
    if (hasSize || !page.loaded) return [0, 0, width, height];
    let [right, bottom] = [0, 0];
    for (const { regions } of untrack(() => page.annotations)) {
      const bounds = boundsOf(...regions.map(({ shape }) => shape));
      [right, bottom] = [Math.max(right, bounds[2]), Math.max(bottom, bounds[3])];
    }
    return [0, 0, right * 1.1 || width, bottom * 1.1 || height];
  }

  $effect(() => {
    shownKey = key;
    const bounds = pageBounds();
    untrack(() => {
      editing.cancel();
      surface.show(bounds, key === undefined ? undefined : viewpoints.of(key));
      blankPage.setSource(
        new VectorSource({ features: [new Feature(fromExtent(toExtent(bounds)))] }),
      );
    });
  });

  $effect(() => {
    void [key, canvasState];
    untrack(() => void picture.load(page.canvas));
  });

  $effect(() => {
    const layers = picture.visible.map((layer) =>
      tileLayer(layer, () => {
        if (!picture.visible.includes(layer) || picture.failure) return;
        picture.failure = "tiles";
        // The cause may be that the file has just gone.
        page.refreshCanvas().catch(notices.fail);
      }),
    );
    blankPage.setVisible(true);
    const thumbnail = untrack(() => page.canvas && thumbnailOf(page.canvas));
    if (layers.length === 0 || !thumbnail) return;
    const preview = previewLayer(thumbnail, surface.page);
    images.getLayers().extend([preview, ...layers]);
    const loaded = map.once("loadend", () => {
      if (picture.failure) return;
      preview.setVisible(false);
      blankPage.setVisible(false);
    });
    return () => {
      unByKey(loaded);
      images.getLayers().clear();
      for (const layer of [preview, ...layers]) layer.dispose();
    };
  });

  $effect(() => void crowd.show(page.shown));
  $effect(() => crowd.layer.setVisible(!stage.shapesHidden));
  $effect(() => {
    void stage.tool;
    untrack(() => editing.cancel());
  });
  $effect(() => {
    overlay.clear();
    overlay.addFeatures(editing.features);
  });

  const isOurs = (event: Event) => !isTextField(event.target) && !isDialogOpen();

  function onSpace(event: KeyboardEvent) {
    if (event.key !== " ") return;
    editing.panning = event.type === "keydown" && isOurs(event);
    // Space over the page is for panning, not for pressing the button last clicked.
    if (stage.pointer && isOurs(event)) event.preventDefault();
  }

  /** The stage also gets the keys that have nowhere else to go, as after a page turn or a click on a button. */
  function onkeydown(event: KeyboardEvent) {
    onSpace(event);
    const { target, key, defaultPrevented } = event;
    const stray =
      target === document.body || (target instanceof HTMLButtonElement && key !== "Enter");
    if (stray && !defaultPrevented && isOurs(event) && editing.key(event)) event.preventDefault();
  }

  function onpaste(event: ClipboardEvent) {
    const text = event.clipboardData?.getData("text/plain").trim() ?? "";
    if (isOurs(event) && stage.drawable && text.startsWith("<"))
      annotateSvg(text).catch(notices.fail);
  }
</script>

<svelte:window {onkeydown} onkeyup={onSpace} onblur={() => (editing.panning = false)} {onpaste} />

<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions (an application takes its own keys) -->
<div
  {@attach (element) => untrack(() => map.setTarget(element))}
  class="scene"
  role="application"
  tabindex="0"
  aria-label={t("stage.label", { page: page.canvas?.label ?? "" })}
  aria-busy={picture.loading || (tilesPending && hasPicture(canvasState))}
  style:cursor={editing.cursor}
  style:--picture-filter={picture.filter || "none"}
  onkeydown={(event) => editing.key(event) && event.preventDefault()}
  ondblclick={(event) => editing.doubleClick(event)}
  onpointerleave={() => (stage.pointer = page.hovered = null)}
></div>

<style>
  .scene {
    position: absolute;
    inset: 0;
    outline: none;
  }
  .scene :global(.ol-viewport) {
    touch-action: none;
  }

  .scene :global(.picture) {
    filter: var(--picture-filter);
  }
  /* A hairline along the top: the accent while the stage has the keys, or while pixels are due. */
  .scene::after {
    content: "";
    position: absolute;
    inset: 0 0 auto;
    height: 2px;
    background: var(--accent);
    opacity: 0;
    pointer-events: none;
  }
  .scene:focus-visible::after {
    opacity: 0.55;
  }
  .scene[aria-busy="true"]::after {
    animation: waiting 1.6s 0.4s steps(8) infinite;
    transform-origin: left;
  }
  @keyframes waiting {
    from {
      opacity: 1;
      transform: scaleX(0.1);
    }
    to {
      opacity: 1;
    }
  }
</style>
