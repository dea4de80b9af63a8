<!-- What floats over the world map: its search box, its buttons, its scale and its credits. -->
<script lang="ts">
  import ActionButton from "../../kit/actions/ActionButton.svelte";
  import { t } from "../../kit/messages/t";
  import { stageOf } from "../../stage/stage.svelte";
  import { usePane } from "../../state/panes.svelte";
  import LayerList from "./LayerList.svelte";
  import { credits, scaleBar } from "./legend";
  import { pin } from "./pinning";
  import type { FoundPlace } from "./PlaceLookUp.svelte";
  import PlaceSearch from "./PlaceSearch.svelte";
  import { layerListOf } from "./worldLayers.svelte";

  const pane = usePane();
  const stage = stageOf(pane);
  const layerList = layerListOf(pane);

  const scale = $derived(scaleBar(stage));
  const offers = $derived.by(() => {
    const pinning = { label: t("towns.pin"), run: (place: FoundPlace) => pin(pane, place) };
    const { selection } = pane;
    if (!selection || !pane.actions.isEnabled("givePlace")) return [pinning];
    const run = ({ wkt, name }: FoundPlace) => selection.givePlace(wkt, name ?? undefined);
    return [pinning, { label: t("towns.move"), run }];
  });
</script>

{#if stage.surface}
  <div class="search"><PlaceSearch surface={stage.surface} {offers} /></div>
{/if}
<div class="corner">
  <div class="floating buttons">
    <ActionButton id="typePlace" />
    <ActionButton id="findInArea" />
    <ActionButton id="mapLayers" />
  </div>
  {#if layerList.open}<LayerList />{/if}
</div>
<div class="legend small">
  <p class="scale" style:width="{scale.pixels}px">{scale.label}</p>
  <p class="selectable">{credits()}</p>
</div>

<style>
  .search {
    position: absolute;
    top: 10px;
    left: 56px;
    width: min(240px, 100% - 176px);
  }
  .corner {
    position: absolute;
    inset: 10px 10px 100px auto;
    display: flex;
    flex-direction: column;
    align-items: end;
    gap: 6px;
    pointer-events: none;
  }
  .corner > :global(*) {
    pointer-events: auto;
  }
  .buttons {
    display: flex;
    gap: 2px;
    padding: 3px;
  }
  .legend {
    position: absolute;
    bottom: 56px;
    left: 10px;
    max-width: 70%;
    font-size: 11px;
    pointer-events: none;
  }
  .scale {
    padding-left: 4px;
    border: 1px solid var(--text);
    border-top: 0;
    background: color-mix(in srgb, var(--panel) 75%, transparent);
    white-space: nowrap;
  }
  .selectable {
    width: fit-content;
    margin-top: 3px;
    padding: 0 4px;
    border-radius: 3px;
    background: var(--panel);
    color: var(--text-soft);
  }
</style>
