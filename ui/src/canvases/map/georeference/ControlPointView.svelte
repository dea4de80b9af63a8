<!-- One side of the georeferencing dialog: a surface with numbered points on it. -->
<script lang="ts">
  import PointerInteraction from "ol/interaction/Pointer";
  import VectorLayer from "ol/layer/Vector";
  import { unByKey } from "ol/Observable";
  import VectorSource from "ol/source/Vector";
  import type { Point } from "../../../kit/api/bindings";
  import { DIRECTIONS, distance } from "../../../kit/geometry/points";
  import { flip } from "../../../stage/coordinates";
  import { OVER_SHAPES, type Surface } from "../../../stage/surface";
  import { type Marker, markerFeatures } from "./markers";

  interface Props {
    surface: Surface;
    label: string;
    markers: Marker[];
    /** A spot was picked, or with `index` a marker was dragged there. */
    put: (point: Point, index?: number) => void;
  }
  let { surface, label, markers, put }: Props = $props();

  /** In screen pixels. */
  const REACH = 9;
  const source = new VectorSource();
  let held = $state.raw<{ index: number; at: Point } | null>(null);
  let start: Point | undefined;
  let overPoint = $state(false);
  const all = $derived(
    markers.map((marker, index) => (index === held?.index ? { ...marker, at: held.at } : marker)),
  );

  function indexAt(coordinate: number[]): number {
    const distances = all.map(({ at }) => distance(at, flip(coordinate)));
    const least = Math.min(...distances);
    return least <= REACH * surface.unit ? distances.indexOf(least) : -1;
  }

  const dragging = new PointerInteraction({
    handleMoveEvent: ({ coordinate }) => void (overPoint = indexAt(coordinate) >= 0),
    handleDownEvent({ coordinate }) {
      const index = indexAt(coordinate);
      start = all[index]?.at;
      held = start ? { index, at: start } : null;
      return held !== null;
    },
    handleDragEvent({ coordinate }) {
      held &&= { index: held.index, at: flip(coordinate) };
    },
    handleUpEvent() {
      if (held && held.at !== start) put(held.at, held.index);
      held = null;
      return false;
    },
  });

  $effect(() => {
    source.clear();
    source.addFeatures(all.flatMap(markerFeatures));
  });
  $effect(() => surface.addBackdrop([new VectorLayer({ source })], OVER_SHAPES + 1));

  function attach(element: HTMLElement) {
    surface.map.setTarget(element);
    surface.map.addInteraction(dragging);
    const listening = surface.map.on("click", ({ coordinate }) => {
      if (indexAt(coordinate) < 0) put(flip(coordinate));
    });
    return () => {
      unByKey(listening);
      surface.dispose();
    };
  }

  function onkeydown(event: KeyboardEvent) {
    const step = event.shiftKey ? 40 : 4;

    const [direction, zoom] = [DIRECTIONS[event.key], { "+": 1 / 2, "-": 2 }[event.key]];
    if (direction) surface.pan([direction[0] * step, direction[1] * step]);
    else if (zoom) surface.setUnit(surface.unit * zoom);
    else if (event.key === "Enter") put(surface.viewpoint.centre);
    else return;
    event.preventDefault();
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions (an application takes its own keys) -->
<div
  role="application"
  tabindex="0"
  aria-label={label}
  class={{ over: overPoint }}
  {onkeydown}
  {@attach attach}
></div>

<style>
  div {
    position: relative;
    height: max(220px, 100vh - 390px);
    overflow: hidden;
    border-radius: var(--radius);
    background: var(--view-background, var(--backdrop));
    cursor: crosshair;
  }
  .over {
    cursor: move;
  }
  /* By keyboard, Enter places the point at this ring. */
  div:focus-visible::after {
    content: "";
    position: absolute;
    inset: calc(50% - 8px);
    border: 2px solid var(--accent);
    border-radius: 50%;
    pointer-events: none;
  }
</style>
