<!-- Shows, fades and removes the layers and placed scans on the world map. -->
<script lang="ts">
  import ScanSearch from "@lucide/svelte/icons/scan-search";
  import X from "@lucide/svelte/icons/x";
  import type { MapLayer } from "../../kit/api/bindings";
  import { call } from "../../kit/api/call";
  import type { Bounds } from "../../kit/geometry/points";
  import { t } from "../../kit/messages/t";
  import { notices } from "../../kit/notices/notices.svelte";
  import Checkbox from "../../kit/widgets/Checkbox.svelte";
  import IconButton from "../../kit/widgets/IconButton.svelte";
  import { stageOf } from "../../stage/stage.svelte";
  import { usePane } from "../../state/panes.svelte";
  import { saveQueue } from "../../state/saveQueue";
  import { layerBounds, scanBounds } from "./layers";
  import { type LayerDisplay, worldLayers } from "./worldLayers.svelte";

  const pane = usePane();
  const stage = stageOf(pane);

  async function remove({ id }: MapLayer) {
    worldLayers.layers = await saveQueue.run(() => call("remove_map_layer", { id }));
  }
</script>

{#snippet entry(
  name: string,
  { visible, opacity }: LayerDisplay,
  set: (display: LayerDisplay) => void,
  bounds: Bounds | null,
  layer?: MapLayer,
)}
  <li>
    <div class="line heading">
      <div class="grow">
        <Checkbox
          label={name}
          bind:checked={() => visible, (visible) => set({ visible, opacity })}
        />
      </div>
      {#if bounds}
        <IconButton
          small
          icon={ScanSearch}
          label={t("layers.zoomTo", { layer: name })}
          onclick={() => stage.surface?.zoomTo(bounds)}
        />
      {/if}
      {#if layer}
        <IconButton
          small
          icon={X}
          label={t("editor.remove", { body: name })}
          onclick={() => remove(layer).catch(notices.fail)}
        />
      {/if}
    </div>
    <input
      type="range"
      min="0"
      max="1"
      step="0.05"
      aria-label={t("layers.opacity", { layer: name })}
      bind:value={() => opacity, (opacity) => set({ visible, opacity })}
    />
  </li>
{/snippet}

<section class="floating" aria-label={t("action.mapLayers")}>
  <ul>
    {#each worldLayers.placedScans as placed, index (index)}
      {@render entry(
        placed.label,
        worldLayers.displayOf(placed),
        (display) => worldLayers.scanDisplays.set(placed.canvas, display),
        scanBounds(placed),
      )}
    {/each}
    {#each worldLayers.layers.toReversed() as layer (layer.id)}
      {@render entry(
        layer.name,
        layer,
        (display) => worldLayers.restyle(layer, display),
        layerBounds(layer),
        layer,
      )}
    {/each}
  </ul>
  {#if worldLayers.placedScans.length + worldLayers.layers.length === 0}<p class="soft small">
      {t("layers.none")}
    </p>{/if}
  {#each ["addLayerFile", "addLayerAddress"] as const as id (id)}
    <button class="button quiet" onclick={() => pane.actions.perform(id)}>
      {t(`action.${id}`)}
    </button>
  {/each}
</section>

<style>
  section {
    width: 250px;
    padding: 10px 12px 6px;
    overflow: hidden auto;
  }
  .heading {
    gap: 0;
  }
  li,
  p {
    margin-bottom: 6px;
  }
  input {
    width: 100%;
  }
  .button {
    display: flex;
    margin-left: -6px;
  }
</style>
