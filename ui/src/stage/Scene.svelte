<!-- Keeps the drawing surface in step with the open page. -->
<script lang="ts" module>
  import Crosshair from "@lucide/svelte/icons/crosshair";
  import VectorLayer from "ol/layer/Vector";
  import { unByKey } from "ol/Observable";
  import VectorSource from "ol/source/Vector";
  import { onDestroy, type Snippet, untrack } from "svelte";
  import { boundsOf } from "../kit/geometry/outline";
  import { type Bounds, DEGREE, tidy } from "../kit/geometry/points";
  import { t } from "../kit/messages/t";
  import { notices } from "../kit/notices/notices.svelte";
  import { cssFilterOf } from "../kit/pixels/tone";
  import { isTextField } from "../kit/widgets/focus";
  import { isDialogOpen } from "../kit/widgets/openDialog";
  import { annotateSvg } from "../state/annotating";
  import { pageViews } from "../state/pageViews";
  import { panes, usePane } from "../state/panes.svelte";
  import { shapeDisplay } from "../state/shapeDisplay.svelte";
  import { tagColours } from "../state/tagColours.svelte";
  import { pictureLayersOf } from "./pictureLayers.svelte";
  import ShapeLabels from "./ShapeLabels.svelte";
  import { ShapeLayer } from "./shapeLayer";
  import { stageOf } from "./stage.svelte";
  import { StageInput } from "./stageInput.svelte";
  import { Surface } from "./surface";
  import { viewpoints } from "./viewpoints";

  export interface SceneProps {
    /** Puts what the shapes lie on under them, with `surface.addBackdrop`. */
    backdrop: Snippet<[surface: Surface, bounds: Bounds]>;
    createSurface?: () => Surface;
    /** A CSS colour for whatever the backdrop leaves uncovered. */
    background?: string;
    /** False where Space has another job, such as playing. */
    spacePans?: boolean;
  }
</script>

<script lang="ts">
  let {
    backdrop,
    createSurface = () => new Surface(),
    background,
    spacePans = true,
  }: SceneProps = $props();

  const pane = usePane();
  const stage = stageOf(pane);
  const pictureLayers = pictureLayersOf(pane);

  const UNKNOWN_SIZE = 1000;
  const surface = untrack(() => createSurface());
  const { map } = surface;
  const shapeLayer = new ShapeLayer(map);
  const input = new StageInput(pane, surface);
  const overlay = new VectorSource({ useSpatialIndex: false, wrapX: false });
  let tilesPending = $state(false);
  let shapesPending = $state(0);
  let shownKey: number | undefined;
  /** The page that shows the angle of the page before it, and not its own. */
  let keptAngleOn: number | undefined;

  map.setLayers([
    shapeLayer.layer,
    input.many.shapes.layer,
    new VectorLayer({
      source: overlay,
      zIndex: 1,
      updateWhileInteracting: true,
      updateWhileAnimating: true,
    }),
  ]);
  map.addInteraction(input.interaction);
  map.on("loadstart", () => (tilesPending = true));
  map.on("movestart", () => (stage.isMoving = true));
  // A listener that returns false would keep the event from all those after it.
  map.on("loadend", () => void (tilesPending = false));
  map.on("moveend", () => void (stage.isMoving = false));
  surface.onturn = (rotation) => {
    keptAngleOn = undefined;
    if (shownKey !== undefined && stage.inPixels)
      pageViews.change(shownKey, { rotation: tidy(rotation / DEGREE) });
  };
  surface.onmove = (viewpoint) => {
    Object.assign(stage, {
      unit: viewpoint.unit,
      rotation: viewpoint.rotation,
      centre: viewpoint.centre,
    });
    if (shownKey !== undefined) viewpoints.note(pane, shownKey, viewpoint);
  };
  $effect(() => void Object.assign(stage, { surface, shapes: shapeLayer, isMoving: false }));
  $effect(() => pane.onReveal(() => stage.panToSelection()));
  onDestroy(() => {
    if (stage.surface === surface) stage.surface = stage.shapes = stage.pointer = null;
    surface.dispose();
  });

  // Derived as primitives, so that the effects do not run again for an unchanged copy of the canvas.
  const key = $derived(pane.canvas?.key);
  const fixedExtent = $derived(pane.kind?.fixedExtent);
  const showsByTime = $derived(pane.kind?.isShowing !== undefined);
  const hasSize = $derived(stage.drawable);
  const width = $derived(pane.canvas?.width ?? UNKNOWN_SIZE);
  const height = $derived(pane.canvas?.height ?? UNKNOWN_SIZE);

  const pictureReady = $derived(
    !pictureLayers.loading && !pictureLayers.isDrawing && !tilesPending,
  );
  const shapesReady = $derived(pane.loaded && shapesPending === 0);

  const bounds = $derived.by((): Bounds => {
    if (fixedExtent) return fixedExtent;
    if (hasSize || !pane.loaded) return [0, 0, width, height];
    // Without a size, the page is taken to reach a little beyond its shapes.
    let [right, bottom] = [0, 0];
    for (const { regions } of untrack(() => pane.annotations)) {
      const reach = boundsOf(...regions.map(({ shape }) => shape));
      [right, bottom] = [Math.max(right, reach[2]), Math.max(bottom, reach[3])];
    }
    return [0, 0, right * 1.1 || width, bottom * 1.1 || height];
  });

  $effect(() => {
    const before = shownKey;
    shownKey = key;
    void bounds;
    untrack(() => {
      input.cancel();
      // A tool that was lent for one area must not go on to draw annotations.
      if (stage.areaRequest) stage.tool = null;
      stage.areaRequest = stage.pointer = null;
      const takenFrom = stage.keepingView ? (before ?? key) : key;
      surface.show(bounds, takenFrom === undefined ? undefined : viewpoints.of(takenFrom, pane));
      if (key !== before) keptAngleOn = takenFrom === key ? undefined : key;
    });
  });

  $effect(() => {
    const wanted = key;
    if (wanted !== undefined) untrack(() => pageViews.load(wanted).catch(notices.fail));
  });
  $effect(() => {
    const view = pageViews.known(key);
    void bounds;
    if (!view) return;
    const rotation = keptAngleOn === key ? surface.viewpoint.rotation : view.rotation * DEGREE;
    untrack(() => surface.orient(rotation, view.mirrored));
  });

  $effect(() => {
    const { shown, crowd } = pane;
    const look = [tagColours.all, crowd?.drops];
    void crowd?.heldArea;
    const drawn = showsByTime
      ? shown
          .filter(({ regions }) => regions.some((region) => stage.isShowing(region.during)))
          .map((view) => stage.atPresent(view))
      : shown;
    untrack(() => {
      shapesPending += 1;
      void shapeLayer.show(drawn, crowd, look).finally(() => (shapesPending -= 1));
    });
  });
  $effect(() => {
    const { crowd } = pane;
    if (!crowd) return;
    function holdView() {
      untrack(() => (shapesPending += 1));
      crowd
        ?.view(shapeLayer.nearView)
        .catch(notices.fail)
        .finally(() => (shapesPending -= 1));
    }
    untrack(holdView);
    const listener = map.on("moveend", holdView);
    return () => unByKey(listener);
  });
  // Outlines cannot be filtered.
  $effect(() => {
    if (pane.crowd && (pane.filter.trim() || shapeDisplay.hidesAny))
      untrack(() => pane.fetchAll().catch(notices.fail));
  });
  $effect(() => {
    void tagColours.all;
    void input.many.shapes.show(input.many.drawn);
    input.many.shapes.layer.setVisible(input.many.drawn.length > 0);
  });
  $effect(() => shapeLayer.layer.setVisible(!pane.shapesHidden));
  $effect(() => {
    void stage.tool;
    untrack(() => input.cancel());
  });
  $effect(() => {
    overlay.clear();
    overlay.addFeatures(input.features);
  });

  /** Whether a key or a paste that reached the window is meant for this scene. */
  const isOurs = (event: Event) =>
    pane === panes.active && !isTextField(event.target) && !isDialogOpen();

  function onSpace(event: KeyboardEvent) {
    if (event.key !== " " || !spacePans) return;
    input.panning = event.type === "keydown" && isOurs(event);
    // Space over the page is for panning, not for pressing the button last clicked.
    if (stage.pointer && isOurs(event)) event.preventDefault();
  }

  /** The stage also gets the keys that have nowhere else to go, as after a page turn or a click on a button. */
  function onkeydown(event: KeyboardEvent) {
    onSpace(event);
    const { target, key, defaultPrevented } = event;
    const stray =
      target === document.body || (target instanceof HTMLButtonElement && key !== "Enter");
    if (stray && !defaultPrevented && isOurs(event) && input.key(event)) event.preventDefault();
  }

  function onpaste(event: ClipboardEvent) {
    const text = event.clipboardData?.getData("text/plain").trim() ?? "";
    if (isOurs(event) && stage.drawable && stage.inPixels && text.startsWith("<"))
      annotateSvg(pane, text).catch(notices.fail);
    else if (isOurs(event)) pane.actions.perform("pasteShapes");
  }
</script>

<svelte:window {onkeydown} onkeyup={onSpace} onblur={() => (input.panning = false)} {onpaste} />

<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions (an application takes its own keys) -->
<div
  {@attach (element) => untrack(() => map.setTarget(element))}
  class="scene"
  data-viewer
  style:background
  role="application"
  tabindex="0"
  aria-label={t("stage.label", { page: pane.canvas?.label ?? "" })}
  aria-busy={!(pictureReady && shapesReady) || pane.isFetchingAll}
  data-painted={pictureReady && (shapesReady || pane.crowd !== null)}
  style:cursor={input.cursor}
  style:--picture-filter={cssFilterOf(pageViews.of(pane.canvas))}
  style:--slid={input.many.slid ? `translate(${input.many.slid.join("px, ")}px)` : "none"}
  oncontextmenu={(event) => input.rightClick(event)}
  onkeydown={(event) => input.key(event) && event.preventDefault()}
  ondblclick={(event) => input.doubleClick(event)}
  onpointerleave={() => (stage.pointer = pane.hovered = null)}
></div>
{@render backdrop(surface, bounds)}
{#if shapeDisplay.labelled && stage.inPixels && !pane.shapesHidden && shapesReady}<ShapeLabels
    {surface}
    shapes={shapeLayer}
  />{/if}
{#if stage.isAimingByKeys}<div class="sight"><Crosshair size={28} aria-hidden="true" /></div>{/if}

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
  .scene :global(.amongMany) {
    transform: var(--slid);
    will-change: transform;
  }
  .sight {
    position: absolute;
    inset: calc(50% - 14px) auto auto calc(50% - 14px);
    color: white;
    filter: drop-shadow(0 0 1px black);
    pointer-events: none;
  }
  /* A hairline along the top: the accent while the stage has the keys, or while tiles are loading. */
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
