<!-- Both versions' shapes on their page. -->
<script lang="ts" module>
  import VectorLayer from "ol/layer/Vector";
  import VectorSource from "ol/source/Vector";
  import type { ConflictView } from "../../kit/api/bindings";
  import { asFailure, call } from "../../kit/api/call";
  import { boundsOf } from "../../kit/geometry/outline";
  import { t } from "../../kit/messages/t";
  import { shapeFeatures } from "../../stage/shapeStyles";
  import { Surface } from "../../stage/surface";
  import { tileLayer } from "../../stage/tiles";

  export const SIDE_COLOURS = { mine: "#ffc53d", theirs: "#35c9ff" };
</script>

<script lang="ts">
  let { conflict }: { conflict: ConflictView } = $props();

  let failure = $state("");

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
    failure = "";
    call("layers", { canvas: conflict.canvas }).then(
      (layers) =>
        layers.slice(0, 1).forEach((layer) => surface.map.addLayer(tileLayer(layer, () => {}))),
      (error) => (failure = asFailure(error).message),
    );
    return () => surface.dispose();
  }
</script>

{#if shapes.length > 0}<div role="img" aria-label={t("conflicts.picture")} {@attach show}></div>
  {#if failure}<p class="soft small">{t("conflicts.noPicture", { cause: failure })}</p>{/if}{/if}

<style>
  div {
    height: clamp(130px, 100vh - 520px, 280px);
    overflow: hidden;
    border-radius: var(--radius);
    background: var(--backdrop);
  }
</style>
