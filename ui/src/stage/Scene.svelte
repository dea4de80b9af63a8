<!-- Keeps the drawing surface in step with the open page. -->
<script lang="ts">
  import VectorLayer from "ol/layer/Vector";
  import VectorSource from "ol/source/Vector";
  import { onDestroy, untrack } from "svelte";
  import { annotateSvg } from "../annotations/commands";
  import { page } from "../annotations/page.svelte";
  import { Crowd } from "../drawing/crowd";
  import { Editing } from "../drawing/editing.svelte";
  import { traceOutlines } from "../drawing/outlines";
  import { notices } from "../feedback/notices.svelte";
  import { boundsOf } from "../geometry/outline";
  import type { Bounds } from "../geometry/points";
  import { t } from "../i18n/t";
  import { atlas } from "../maps/atlas.svelte";
  import Elsewhere from "../maps/Elsewhere.svelte";
  import { WORLD } from "../maps/places";
  import WorldBackdrop from "../maps/WorldBackdrop.svelte";
  import { worldSurface } from "../maps/worldSurface";
  import FilmBackdrop from "../recordings/FilmBackdrop.svelte";
  import { tagColours } from "../tags/colours.svelte";
  import { isTextField } from "../widgets/focus";
  import { isDialogOpen } from "../widgets/openDialog";
  import { picture } from "./picture.svelte";
  import ScanBackdrop from "./ScanBackdrop.svelte";
  import { stage } from "./stage.svelte";
  import { Surface } from "./surface";
  import { viewpoints } from "./viewpoints";

  /** What the shapes lie on. A scene keeps to one kind; the stage makes a new one for another. */
  let { kind }: { kind: "scan" | "film" | "world" } = $props();

  const UNKNOWN_SIZE = 1000;
  const surface = untrack(() => (kind === "world" ? worldSurface([0, 0]) : new Surface()));
  const { map } = surface;
  const crowd = new Crowd(map);
  const editing = new Editing(surface, crowd);
  const overlay = new VectorSource({ useSpatialIndex: false, wrapX: false });
  let tilesPending = $state(false);
  let shapesPending = $state(0);
  let shownKey: number | undefined;

  map.setLayers([
    crowd.layer,
    new VectorLayer({ source: overlay, updateWhileInteracting: true, updateWhileAnimating: true }),
  ]);
  map.addInteraction(editing.interaction);
  map.on("loadstart", () => (tilesPending = true));
  map.on("loadend", () => (tilesPending = false));
  surface.onmove = (viewpoint) => {
    Object.assign(stage, {
      unit: viewpoint.unit,
      rotation: viewpoint.rotation,
      centre: viewpoint.centre,
    });
    if (shownKey !== undefined) viewpoints.note(shownKey, viewpoint);
  };
  $effect(() => void (stage.surface = surface));
  onDestroy(() => {
    if (stage.surface === surface) stage.surface = stage.pointer = null;
    surface.dispose();
  });

  // Primitives, so that a canvas fetched again with nothing new disturbs nothing.
  const key = $derived(page.canvas?.key);
  const hasSize = $derived(stage.drawable);
  const width = $derived(page.canvas?.width ?? UNKNOWN_SIZE);
  const height = $derived(page.canvas?.height ?? UNKNOWN_SIZE);

  const hasPicture = $derived(!picture.loading && !tilesPending);
  const hasShapes = $derived(page.loaded && shapesPending === 0);

  const bounds = $derived.by((): Bounds => {
    if (kind === "world") return WORLD;
    if (hasSize || !page.loaded) return [0, 0, width, height];
    // Without a size, the page is taken to reach a little beyond its shapes.
    let [right, bottom] = [0, 0];
    for (const { regions } of untrack(() => page.annotations)) {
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
      editing.cancel();
      stage.request = stage.pointer = null;
      const model = stage.keepingView ? (before ?? key) : key;
      surface.show(bounds, model === undefined ? undefined : viewpoints.of(model));
    });
  });

  $effect(() => {
    const { shown } = page;
    void tagColours.chosen;
    const drawn =
      kind === "film"
        ? shown.filter(({ regions }) => regions.some((region) => stage.isShowing(region.during)))
        : shown;
    untrack(() => (shapesPending += 1));
    void crowd.show(drawn).finally(() => {
      if ((shapesPending -= 1) === 0 && page.loaded) page.outlines = null;
    });
  });
  $effect(() => crowd.preview(page.outlines && traceOutlines(page.outlines, [width, height])));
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
    // On a film, Space plays.
    if (event.key !== " " || kind === "film") return;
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
    if (isOurs(event) && stage.drawable && kind !== "world" && text.startsWith("<"))
      annotateSvg(text).catch(notices.fail);
  }
</script>

<svelte:window {onkeydown} onkeyup={onSpace} onblur={() => (editing.panning = false)} {onpaste} />

<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions (an application takes its own keys) -->
<div
  {@attach (element) => untrack(() => map.setTarget(element))}
  class="scene"
  class:world={kind === "world"}
  role="application"
  tabindex="0"
  aria-label={t("stage.label", { page: page.canvas?.label ?? "" })}
  aria-busy={!(hasPicture && hasShapes)}
  data-painted={hasPicture && (hasShapes || page.outlines !== null)}
  style:cursor={editing.cursor}
  style:--picture-filter={picture.filter || "none"}
  onkeydown={(event) => editing.key(event) && event.preventDefault()}
  ondblclick={(event) => editing.doubleClick(event)}
  onpointerleave={() => (stage.pointer = page.hovered = null)}
></div>
{#if kind === "scan"}<ScanBackdrop {surface} {bounds} />{:else if kind === "film"}<FilmBackdrop
    {surface}
  />{:else}<WorldBackdrop {surface} sheets={atlas.sheets} /><Elsewhere {surface} />{/if}

<style>
  .scene {
    position: absolute;
    inset: 0;
    outline: none;
  }
  .world {
    background: var(--sea);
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
