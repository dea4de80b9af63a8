<!-- Draws the annotations of other canvases that have a place. A click on one offers to go there. -->
<script lang="ts">
  import { unByKey } from "ol/Observable";
  import { onDestroy, untrack } from "svelte";
  import { call } from "../../kit/api/call";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import { flip } from "../../stage/coordinates";
  import { PICK_REACH } from "../../stage/dragTargets";
  import { ShapeLayer } from "../../stage/shapeLayer";
  import { stageOf } from "../../stage/stage.svelte";
  import type { Surface } from "../../stage/surface";
  import { openAnnotation } from "../../state/navigation";
  import { usePane } from "../../state/panes.svelte";
  import { session } from "../../state/session.svelte";
  import { withPlaceDrawn } from "./places";
  import { placesElsewhereOf } from "./work.svelte";
  import { worldLayers } from "./worldLayers.svelte";

  let { surface }: { surface: Surface } = $props();

  const pane = usePane();
  const stage = stageOf(pane);

  const shapeLayer = new ShapeLayer(untrack(() => surface.map));
  const elsewhere = placesElsewhereOf(pane);
  let isMounted = true;
  let canvases = new Map<string, number>();

  async function refresh() {
    const [placed] = await Promise.all([call("places_elsewhere", {}), worldLayers.refresh()]);
    canvases = new Map(placed.map(({ annotation, canvas }) => [annotation.id, canvas]));
    if (!isMounted) return;
    elsewhere.views = placed.map(({ annotation, wkt }) => withPlaceDrawn(annotation, wkt));
    await shapeLayer.show(elsewhere.views);
  }

  onDestroy(() => {
    isMounted = false;
    elsewhere.views = null;
  });
  $effect(() => {
    void session.changesElsewhere;
    untrack(() => refresh().catch(notices.fail));
  });
  $effect(() => shapeLayer.layer.setVisible(!pane.shapesHidden));
  $effect(() => surface.addBackdrop([shapeLayer.layer], 3));
  $effect(() => {
    const listening = surface.map.on("click", ({ coordinate }) => {
      const [view] =
        !stage.tool && !pane.hovered
          ? shapeLayer.at(flip(coordinate), PICK_REACH * surface.unit)
          : [];
      const canvas = view && canvases.get(view.id);
      if (!view || canvas === undefined) return;
      const run = () => openAnnotation(pane, canvas, view.id).catch(notices.fail);
      notices.tell(view.summary || t("annotations.noNote"), { label: t("map.openPage"), run });
    });
    return () => unByKey(listening);
  });
</script>
