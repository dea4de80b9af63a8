<script lang="ts">
  import ScanSearch from "@lucide/svelte/icons/scan-search";
  import X from "@lucide/svelte/icons/x";
  import { perform } from "../actions/perform";
  import { saveQueue } from "../annotations/saveQueue";
  import type { MapLayer } from "../api/bindings";
  import { call } from "../api/call";
  import { notices } from "../feedback/notices.svelte";
  import type { Bounds } from "../geometry/points";
  import { t } from "../i18n/t";
  import { stage } from "../stage/stage.svelte";
  import Check from "../widgets/Check.svelte";
  import IconButton from "../widgets/IconButton.svelte";
  import { atlas, type Look } from "./atlas.svelte";
  import { layerBounds, sheetBounds } from "./layers";

  function restyle({ id }: MapLayer, look: Look) {
    atlas.layers = atlas.layers.map((layer) => (layer.id === id ? { ...layer, ...look } : layer));
    saveQueue.saveSoon(`layer ${id}`, {
      run: async () => void (await call("show_map_layer", { id, ...look })),
    });
  }

  async function remove({ id }: MapLayer) {
    atlas.layers = await saveQueue.run(() => call("remove_map_layer", { id }));
  }
</script>

{#snippet entry(
  name: string,
  { visible, opacity }: Look,
  set: (look: Look) => void,
  bounds: Bounds | null,
  layer?: MapLayer,
)}
  <li>
    <div class="line heading">
      <div class="grow">
        <Check label={name} bind:checked={() => visible, (visible) => set({ visible, opacity })} />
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
    {#each atlas.sheets as sheet, index (index)}
      {@render entry(
        sheet.label,
        atlas.lookOf(sheet),
        (look) => atlas.sheetLooks.set(sheet.canvas, look),
        sheetBounds(sheet),
      )}
    {/each}
    {#each atlas.layers.toReversed() as layer (layer.id)}
      {@render entry(layer.name, layer, (look) => restyle(layer, look), layerBounds(layer), layer)}
    {/each}
  </ul>
  {#if atlas.sheets.length + atlas.layers.length === 0}<p class="soft small">
      {t("layers.none")}
    </p>{/if}
  {#each ["addLayerFile", "addLayerAddress"] as const as id (id)}
    <button class="button quiet" onclick={() => perform(id)}>{t(`action.${id}`)}</button>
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
