<!-- Both versions' shapes on their page. -->
<script lang="ts" module>
  export const SIDE_COLOURS = { mine: "#ffc53d", theirs: "#35c9ff" };
</script>

<script lang="ts">
  import VectorLayer from "ol/layer/Vector";
  import VectorSource from "ol/source/Vector";
  import type { ConflictView } from "../api/bindings";
  import { call } from "../api/call";
  import { shapeFeatures } from "../drawing/features";
  import { boundsOf } from "../geometry/outline";
  import { t } from "../i18n/t";
  import { Surface } from "../stage/surface";
  import { tileLayer } from "../stage/tiles";

  let { conflict }: { conflict: ConflictView } = $props();

  const shapesOf = (side: "mine" | "theirs") =>
    conflict[side]?.regions.map(({ shape }) => shape) ?? [];
  const shapes = $derived([...shapesOf("mine"), ...shapesOf("theirs")]);

  function show(element: HTMLElement) {
    const surface = new Surface({ margin: [8, 8] });
    const moved = JSON.stringify(shapesOf("mine")) !== JSON.stringify(shapesOf("theirs"));
    const features = [
      ...(moved ? shapesOf("theirs") : []).flatMap((shape) =>
        shapeFeatures(shape, SIDE_COLOURS.theirs, "hovered"),
      ),
      ...shapesOf("mine").flatMap((shape) => shapeFeatures(shape, SIDE_COLOURS.mine, "plain")),
    ];
    const [left, top, right, bottom] = boundsOf(...shapes);
    const margin = Math.max(right - left, bottom - top, 100) / 6;
    surface.map.addLayer(new VectorLayer({ source: new VectorSource({ features }), zIndex: 1 }));
    surface.show([left - margin, top - margin, right + margin, bottom + margin], undefined);
    surface.map.setTarget(element);
    // Without its picture, the two shapes can still be compared.
    call("layers", { canvas: conflict.canvas }).then(
      (layers) =>
        layers.slice(0, 1).forEach((layer) => surface.map.addLayer(tileLayer(layer, () => {}))),
      () => {},
    );
    return () => surface.dispose();
  }
</script>

{#if shapes.length > 0}<div
    role="img"
    aria-label={t("conflicts.picture")}
    {@attach show}
  ></div>{/if}

<style>
  div {
    height: clamp(130px, 100vh - 520px, 280px);
    overflow: hidden;
    border-radius: var(--radius);
    background: var(--desk);
  }
</style>
