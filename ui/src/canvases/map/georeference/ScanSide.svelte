<!-- The scan in the georeferencing dialog, with its points, or with the corners of its mask. -->
<script lang="ts">
  import Feature from "ol/Feature";
  import { LineString, Polygon } from "ol/geom";
  import VectorLayer from "ol/layer/Vector";
  import VectorSource from "ol/source/Vector";
  import { untrack } from "svelte";
  import type { CanvasView, Layer, Point } from "../../../kit/api/bindings";
  import { cornersOf } from "../../../kit/geometry/outline";
  import { inside } from "../../../kit/geometry/points";
  import { t } from "../../../kit/messages/t";
  import { flip } from "../../../stage/coordinates";
  import { Surface } from "../../../stage/surface";
  import { tileLayer } from "../../../stage/tiles";
  import ControlPointView from "./ControlPointView.svelte";
  import type { Draft } from "./draft.svelte";
  import { markersOf } from "./markers";

  interface Props {
    canvas: CanvasView;
    layers: Layer[];
    draft: Draft;
    isMasking: boolean;
  }
  let { canvas, layers, draft, isMasking }: Props = $props();

  const MASK_STYLE = {
    "fill-color": "rgba(16, 18, 22, 0.55)",
    "stroke-color": "#fff",
    "stroke-width": 1,
  };
  const surface = new Surface({ margin: [14, 14] });
  const [w, h] = untrack(() => [canvas.width ?? 1, canvas.height ?? 1]);
  surface.show([0, 0, w, h], undefined);
  surface.addBackdrop(untrack(() => layers).map((layer) => tileLayer(layer, () => {})));

  const { mask, pairs } = $derived(draft.content);
  const markers = $derived(
    isMasking
      ? mask.map((at) => ({ at, look: "corner" as const }))
      : markersOf(pairs, draft.pending.pixel, ({ pixel }) => ({ at: pixel })),
  );

  /** Without an index it is a new point. */
  function put(point: Point, index?: number) {
    const pixel = inside(point, surface.page);
    if (!isMasking) draft.edit(index ?? pairs.length, { pixel });
    else draft.change({ mask: mask.toSpliced(index ?? mask.length, 1, pixel) });
  }

  $effect(() => {
    if (mask.length < 2) return;
    const ring = (corners: Point[]) => [...corners, ...corners.slice(0, 1)].map(flip);
    const margin =
      mask.length > 2
        ? new Polygon([cornersOf({ x: 0, y: 0, w, h }), mask].map(ring))
        : new LineString(ring(mask));
    const source = new VectorSource({ features: [new Feature(margin)] });
    return surface.addBackdrop([new VectorLayer({ source, style: MASK_STYLE })], 1);
  });
</script>

<ControlPointView {surface} label={t("georeference.scan")} {markers} {put} />
