<!-- One side of the georeferencing dialog: a surface with numbered points on it. -->
<script lang="ts">
  import Feature from "ol/Feature";
  import { LineString, Point as OlPoint } from "ol/geom";
  import VectorLayer from "ol/layer/Vector";
  import { unByKey } from "ol/Observable";
  import VectorSource from "ol/source/Vector";
  import { Circle, Fill, Stroke, Style, Text } from "ol/style";
  import type { Point } from "../api/bindings";
  import { flip, type Surface } from "../stage/surface";

  interface Props {
    surface: Surface;
    label: string;
    points: Point[];
    /** Where the fit puts each point; a line shows how far off that is. */
    fitted?: Point[];
    /** A point that still waits for its partner on the other side. */
    pending: Point | null;
    pick: (point: Point) => void;
  }
  let { surface, label, points, fitted = [], pending, pick }: Props = $props();

  const INK = "#16181c";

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
      ...points.map(
        (at, index) => new Feature(new LineString([at, fitted[index] ?? at].map(flip))),
      ),
      ...points.map((at, index) => marker(at, index + 1, "#ffc53d")),
      ...(pending ? [marker(pending, points.length + 1, "#35c9ff")] : []),
    ];
    const style = { "stroke-color": "#ff4a3d", "stroke-width": 2 };
    return surface.lay([new VectorLayer({ source: new VectorSource({ features }), style })], 9);
  });

  function attach(element: HTMLElement) {
    surface.map.setTarget(element);
    const listening = surface.map.on("click", ({ coordinate }) => pick(flip(coordinate)));
    return () => {
      unByKey(listening);
      surface.dispose();
    };
  }

  function onkeydown(event: KeyboardEvent) {
    const step = event.shiftKey ? 40 : 4;
    const moves: Record<string, Point> = {
      ArrowLeft: [-step, 0],
      ArrowRight: [step, 0],
      ArrowUp: [0, -step],
      ArrowDown: [0, step],
    };
    const [move, zoom] = [moves[event.key], { "+": 1 / 2, "-": 2 }[event.key]];
    if (move) surface.pan(move);
    else if (zoom) surface.setUnit(surface.unit * zoom);
    else if (event.key === "Enter") pick(surface.viewpoint.centre);
    else return;
    event.preventDefault();
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions (an application takes its own keys) -->
<div role="application" tabindex="0" aria-label={label} {onkeydown} {@attach attach}></div>

<style>
  div {
    position: relative;
    height: max(220px, 100vh - 440px);
    overflow: hidden;
    border-radius: var(--radius);
    background: var(--pane, var(--desk));
    cursor: crosshair;
  }
  /* By keyboard, Enter places the point at this sight. */
  div:focus-visible::after {
    content: "";
    position: absolute;
    inset: calc(50% - 8px);
    border: 2px solid var(--accent);
    border-radius: 50%;
    pointer-events: none;
  }
</style>
