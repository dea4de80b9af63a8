<!-- Names one's own places, the countries and the towns in view, each time that the map comes to rest. -->
<script lang="ts">
  import { buffer, getWidth } from "ol/extent";
  import { unByKey } from "ol/Observable";
  import type { AnnotationView } from "../../kit/api/bindings";
  import type { Bounds } from "../../kit/geometry/points";
  import { notices } from "../../kit/notices/notices.svelte";
  import { toBounds } from "../../stage/coordinates";
  import { OVER_SHAPES, type Surface } from "../../stage/surface";
  import { theme } from "../../state/theme.svelte";
  import { countryLabels } from "./baseMap";
  import { LabelLayer, labelRuler } from "./labelLayer";
  import { type Label, layOut } from "./labelLayout";
  import { ownLabels } from "./ownLabels";
  import { townLabels } from "./towns";

  /** Each of `places` has its place as its region. */
  let { surface, places }: { surface: Surface; places: AnnotationView[] } = $props();

  const [base, own] = [new LabelLayer(), new LabelLayer()];
  let view = $state.raw<{ bounds: Bounds; unit: number; edge: number; labels: Label[] } | null>(
    null,
  );
  let request = 0;

  async function look() {
    const [asked, { unit }] = [++request, surface];
    const extent = surface.map.getView().calculateExtent(surface.map.getSize());
    const bounds = toBounds(buffer(extent, getWidth(extent) / 10));
    const found = await Promise.all([countryLabels(bounds, unit), townLabels(bounds, unit)]);
    if (asked === request) view = { bounds, unit, edge: toBounds(extent)[2], labels: found.flat() };
  }

  $effect(() => {
    const listening = surface.map.on("moveend", () => void look().catch(notices.fail));
    return () => unByKey(listening);
  });
  $effect(() => {
    void theme.current;
    if (!view) return;
    const labels = [...ownLabels(places, view.bounds), ...view.labels];
    const placed = layOut(labels, view.unit, labelRuler(), view.edge);
    own.show(placed.filter(({ kind }) => kind === "own"));
    base.show(placed.filter(({ kind }) => kind !== "own"));
  });
  // Added maps and scans have names of their own, and cover those of the base map.
  $effect(() => surface.addBackdrop([base.layer], 0.5));
  // Over the shapes, whose outlines would strike the names through.
  $effect(() => surface.addBackdrop([own.layer], OVER_SHAPES));
</script>
