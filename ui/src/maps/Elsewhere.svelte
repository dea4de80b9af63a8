<!-- The annotations of other canvases that have a place. A click on one offers to go there. -->
<script lang="ts">
  import { unByKey } from "ol/Observable";
  import { untrack } from "svelte";
  import { page } from "../annotations/page.svelte";
  import { call } from "../api/call";
  import { Crowd } from "../drawing/crowd";
  import { REACH } from "../drawing/grips";
  import { notices } from "../feedback/notices.svelte";
  import { t } from "../i18n/t";
  import { openAnnotation } from "../library/navigation";
  import { session } from "../project/session.svelte";
  import { stage } from "../stage/stage.svelte";
  import { flip } from "../stage/coordinates";
  import type { Surface } from "../stage/surface";
  import { atlas } from "./atlas.svelte";
  import { withPlaceDrawn } from "./places";

  let { surface }: { surface: Surface } = $props();

  const crowd = new Crowd(untrack(() => surface.map));
  let canvases = new Map<string, number>();

  async function refresh() {
    const [placed] = await Promise.all([call("places_elsewhere", {}), atlas.refresh()]);
    canvases = new Map(placed.map(({ annotation, canvas }) => [annotation.id, canvas]));
    await crowd.show(placed.map(({ annotation, wkt }) => withPlaceDrawn(annotation, wkt)));
  }

  $effect(() => {
    void session.changesElsewhere;
    untrack(() => refresh().catch(notices.fail));
  });
  $effect(() => crowd.layer.setVisible(!stage.shapesHidden));
  $effect(() => surface.lay([crowd.layer], 3));
  $effect(() => {
    const listening = surface.map.on("click", ({ coordinate }) => {
      const [view] =
        stage.tool === "select" && !page.hovered
          ? crowd.at(flip(coordinate), REACH * surface.unit)
          : [];
      const canvas = view && canvases.get(view.id);
      if (!view || canvas === undefined) return;
      const run = () => openAnnotation(canvas, view.id).catch(notices.fail);
      notices.tell(view.summary || t("annotations.noNote"), { label: t("map.openPage"), run });
    });
    return () => unByKey(listening);
  });
</script>
