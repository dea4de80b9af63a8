<!-- The search box on a map. It goes to the place chosen, rings it, and offers what to do with it. -->
<script lang="ts">
  import X from "@lucide/svelte/icons/x";
  import Feature from "ol/Feature";
  import OlPoint from "ol/geom/Point";
  import VectorLayer from "ol/layer/Vector";
  import VectorSource from "ol/source/Vector";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import { focusSoon } from "../../kit/widgets/focus";
  import IconButton from "../../kit/widgets/IconButton.svelte";
  import { isDialogOpen } from "../../kit/widgets/openDialog";
  import { flip } from "../../stage/coordinates";
  import type { Surface } from "../../stage/surface";
  import PlaceLookUp, { type FoundPlace } from "./PlaceLookUp.svelte";
  import { boundsOfPlace, middleOfPlace, project } from "./places";
  import { token } from "./theme";

  interface Props {
    surface: Surface;
    /** The first has the keyboard once a place is found. */
    offers: { label: string; run: (place: FoundPlace) => unknown }[];
  }
  let { surface, offers }: Props = $props();

  const id = $props.id();
  let found = $state.raw<FoundPlace | null>(null);

  function go(place: FoundPlace) {
    found = place;
    surface.zoomTo(boundsOfPlace(place.wkt));
    void focusSoon(`#${id} .button`);
  }

  function dismiss() {
    found = null;
    surface.map.getTargetElement()?.focus();
  }

  async function take(run: (place: FoundPlace) => unknown) {
    const place = found;
    dismiss();
    if (place) await run(place);
  }

  function onkeydown(event: KeyboardEvent) {
    if (event.key !== "Escape" || event.defaultPrevented) return;
    // With nothing of its own to end, it leaves Escape to a dialog.
    if (!found && isDialogOpen()) return;
    event.preventDefault();
    dismiss();
  }

  $effect(() => {
    if (!found) return;
    const ring = new Feature(new OlPoint(flip(project(middleOfPlace(found.wkt)))));
    const circle = (colour: string, width: number) => ({
      "circle-radius": 10,
      "circle-stroke-color": colour,
      "circle-stroke-width": width,
    });
    // The edge keeps it visible over a scan.
    const style = [circle(token("--raised"), 7), circle(token("--accent"), 3)];
    return surface.addBackdrop(
      [new VectorLayer({ source: new VectorSource({ features: [ring] }), style })],
      8,
    );
  });
</script>

<!-- svelte-ignore a11y_no_noninteractive_element_interactions (keys bubble up from the field and the buttons) -->
<div {id} role="search" {onkeydown}>
  <PlaceLookUp drops choose={go} />
  {#if found}
    <div class="floating found">
      <div class="line">
        <h3 class="grow clipped" dir="auto">{found.name ?? found.detail}</h3>
        <IconButton small icon={X} label={t("notice.dismiss")} onclick={dismiss} />
      </div>
      {#if found.name}<p class="soft small" dir="auto">{found.detail}</p>{/if}
      {#each offers as { label, run } (label)}
        <button type="button" class="button quiet" onclick={() => take(run).catch(notices.fail)}>
          {label}
        </button>
      {/each}
    </div>
  {/if}
</div>

<style>
  .found {
    margin-top: 6px;
    padding: 6px 6px 6px 12px;
  }
  p {
    margin: -2px 0 4px;
  }
  .button {
    display: flex;
    height: auto;
    min-height: 26px;
    margin-left: -6px;
    white-space: normal;
  }
</style>
