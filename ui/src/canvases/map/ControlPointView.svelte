<!-- One side of the georeferencing dialog: a surface with numbered points on it. -->
<script lang="ts">
  import Feature from "ol/Feature";
  import { LineString, Point as OlPoint } from "ol/geom";
  import PointerInteraction from "ol/interaction/Pointer";
  import VectorLayer from "ol/layer/Vector";
  import { unByKey } from "ol/Observable";
  import VectorSource from "ol/source/Vector";
  import { Circle, Fill, Stroke, Style, Text } from "ol/style";
  import type { Point } from "../../kit/api/bindings";
  import { DIRECTIONS, distance } from "../../kit/geometry/points";
  import { flip } from "../../stage/coordinates";
  import type { Surface } from "../../stage/surface";

  interface Props {
    surface: Surface;
    label: string;
    points: Point[];
    /** Where the fit puts each point; a line shows how far off that is. */
    fitted?: Point[];
    /** A point that still waits for its partner on the other side. */
    pending: Point | null;
    pick: (point: Point) => void;
    /** The point at `index` was dragged; the index after the last is the pending point's. */
    move: (index: number, to: Point) => void;
  }
  let { surface, label, points, fitted = [], pending, pick, move }: Props = $props();

  const INK = "#16181c";
  /** In screen pixels. */
  const REACH = 9;
  const ERROR_LINE = { "stroke-color": "#ff4a3d", "stroke-width": 2 };
  const source = new VectorSource();
  let held = $state.raw<{ index: number; at: Point } | null>(null);
  let start: Point | undefined;
  let overPoint = $state(false);
  const all = $derived(
    (pending ? [...points, pending] : points).map((at, index) =>
      index === held?.index ? held.at : at,
    ),
  );

  function indexAt(coordinate: number[]): number {
    const distances = all.map((at) => distance(at, flip(coordinate)));
    const least = Math.min(...distances);
    return least <= REACH * surface.unit ? distances.indexOf(least) : -1;
  }

  const dragging = new PointerInteraction({
    handleMoveEvent: ({ coordinate }) => void (overPoint = indexAt(coordinate) >= 0),
    handleDownEvent({ coordinate }) {
      const index = indexAt(coordinate);
      start = all[index];
      held = start ? { index, at: start } : null;
      return held !== null;
    },
    handleDragEvent({ coordinate }) {
      held &&= { index: held.index, at: flip(coordinate) };
    },
    handleUpEvent() {
      if (held && held.at !== start) move(held.index, held.at);
      held = null;
      return false;
    },
  });

  function marker(at: Point, number: number, color: string): Feature {
    const feature = new Feature(new OlPoint(flip(at)));
    const fill = new Fill({ color });
    const image = new Circle({ radius: 4, fill, stroke: new Stroke({ color: INK, width: 1.5 }) });
    const text = new Text({
      text: String(number),
      font: "700 13px sans-serif",
      offsetY: -14,
      fill,
      stroke: new Stroke({ color: INK, width: 3 }),
    });
    feature.setStyle(new Style({ image, text }));
    return feature;
  }

  $effect(() => {
    const features = [
      ...all.map((at, index) => new Feature(new LineString([at, fitted[index] ?? at].map(flip)))),
      ...all.map((at, index) =>
        marker(at, index + 1, index < points.length ? "#ffc53d" : "#35c9ff"),
      ),
    ];
    source.clear();
    source.addFeatures(features);
  });
  $effect(() => surface.addBackdrop([new VectorLayer({ source, style: ERROR_LINE })], 9));

  function attach(element: HTMLElement) {
    surface.map.setTarget(element);
    surface.map.addInteraction(dragging);
    const listening = surface.map.on("click", ({ coordinate }) => {
      if (indexAt(coordinate) < 0) pick(flip(coordinate));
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
    else if (event.key === "Enter") pick(surface.viewpoint.centre);
    else return;
    event.preventDefault();
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions (an application takes its own keys) -->
<div
  role="application"
  tabindex="0"
  aria-label={label}
  class:over={overPoint}
  {onkeydown}
  {@attach attach}
></div>

<style>
  div {
    position: relative;
    height: max(220px, 100vh - 384px);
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
