<!-- The reference map in the georeferencing dialog, with one's own places and the scan as last saved. -->
<script lang="ts">
  import { untrack } from "svelte";
  import type { AnnotationView, Point } from "../../../kit/api/bindings";
  import { call } from "../../../kit/api/call";
  import { t } from "../../../kit/messages/t";
  import { notices } from "../../../kit/notices/notices.svelte";
  import { ShapeLayer } from "../../../stage/shapeLayer";
  import type { Surface } from "../../../stage/surface";
  import { credits } from "../legend";
  import NamesLayer from "../NamesLayer.svelte";
  import type { FoundPlace } from "../PlaceLookUp.svelte";
  import { middleOfPlace, project, unproject, withPlaceDrawn } from "../places";
  import PlaceSearch from "../PlaceSearch.svelte";
  import WorldBackdrop from "../WorldBackdrop.svelte";
  import { worldLayers } from "../worldLayers.svelte";
  import ControlPointView from "./ControlPointView.svelte";
  import type { Draft } from "./draft.svelte";
  import type { Fitting } from "./fitting.svelte";
  import { markersOf } from "./markers";

  interface Props {
    surface: Surface;
    canvas: number;
    draft: Draft;
    fitting: Fitting;
  }
  let { surface, canvas, draft, fitting }: Props = $props();

  const EVERYWHERE = "POLYGON((-180 -90,180 -90,180 90,-180 90,-180 -90))";
  const shapeLayer = new ShapeLayer(untrack(() => surface.map));
  const placedScans = $derived(
    worldLayers.placedScans.filter((placed) => placed.canvas === canvas),
  );
  let places = $state.raw<AnnotationView[]>([]);
  let scanOpacity = $state(0.6);

  const { pairs } = $derived(draft.content);
  const markers = $derived(
    markersOf(pairs, draft.pending.place && project(draft.pending.place), (pair) => {
      const fitted = fitting.of(pair)?.fitted;
      return { at: project(pair.place), fitted: fitted && project(fitted) };
    }),
  );
  const offers = $derived([
    {
      label: t("georeference.useTown", { number: pairs.length + 1 }),
      run: ({ wkt }: FoundPlace) => draft.add({ place: middleOfPlace(wkt) }),
    },
  ]);
  const put = (at: Point, index = pairs.length) => draft.edit(index, { place: unproject(at) });

  async function showPlaces() {
    const found = await call("places_within", { area: EVERYWHERE });
    places = found.map(({ annotation, wkt }) => withPlaceDrawn(annotation, wkt));
    await shapeLayer.show(places);
  }

  $effect(() => {
    void placedScans;
    showPlaces().catch(notices.fail);
  });
  $effect(() => surface.addBackdrop([shapeLayer.layer], 3));
</script>

<div class="side">
  <ControlPointView {surface} label={t("georeference.map")} {markers} {put} />
  <WorldBackdrop {surface} {placedScans} {scanOpacity} />
  <NamesLayer {surface} {places} />
  <div class="search"><PlaceSearch {surface} {offers} /></div>
  {#if placedScans.length > 0}
    <label class="floating line small">
      {t("georeference.opacity")}
      <input type="range" min="0" max="1" step="0.05" bind:value={scanOpacity} />
    </label>
  {/if}
  <p class="soft">{credits()}</p>
</div>

<style>
  .side {
    --view-background: var(--sea);
    position: relative;
  }
  .search {
    position: absolute;
    top: 8px;
    left: 8px;
    width: min(240px, 48%);
  }
  label {
    position: absolute;
    top: 8px;
    right: 8px;
    height: 38px;
    padding: 0 10px;
  }
  input {
    width: 90px;
  }
  p {
    position: absolute;
    bottom: 6px;
    left: 8px;
    max-width: calc(100% - 16px);
    padding: 0 4px;
    border-radius: 3px;
    background: var(--panel);
    font-size: 11px;
    pointer-events: none;
  }
</style>
