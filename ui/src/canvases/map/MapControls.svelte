<!-- What floats over the world map: its buttons, its scale and its credits. -->
<script lang="ts">
  import ActionButton from "../../kit/actions/ActionButton.svelte";
  import { t } from "../../kit/messages/t";
  import { stageOf } from "../../stage/stage.svelte";
  import { usePane } from "../../state/panes.svelte";
  import LayerList from "./LayerList.svelte";
  import { formatLength } from "./measures";
  import { unproject } from "./places";
  import { layerListOf, worldLayers } from "./worldLayers.svelte";

  const pane = usePane();
  const stage = stageOf(pane);
  const layerList = layerListOf(pane);

  const WIDEST_SCALE = 160;

  const scale = $derived.by(() => {
    // Mercator stretches the map away from the equator.
    const metresPerPixel = stage.unit * Math.cos((unproject(stage.centre)[1] * Math.PI) / 180);
    const most = metresPerPixel * WIDEST_SCALE;
    const power = 10 ** Math.floor(Math.log10(most));
    const metres = power * ([5, 2].find((step) => step * power <= most) ?? 1);
    return { metres, pixels: metres / metresPerPixel };
  });
  const credits = $derived(
    worldLayers.layers
      .filter(({ visible, attribution }) => visible && attribution)
      .map(({ attribution }) => attribution),
  );
</script>

<div class="corner">
  <div class="floating buttons">
    <ActionButton id="typePlace" />
    <ActionButton id="findInArea" />
    <ActionButton id="mapLayers" />
  </div>
  {#if layerList.open}<LayerList />{/if}
</div>
<div class="legend small">
  <p class="scale" style:width="{scale.pixels}px">{formatLength(scale.metres)}</p>
  <p class="selectable">{[t("map.credit"), ...credits].join(" · ")}</p>
</div>

<style>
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
