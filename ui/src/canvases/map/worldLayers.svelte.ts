// What lies on the world besides its annotations: added layers, and scans that have a place.
import { SvelteMap } from "svelte/reactivity";
import type { MapLayer, PlacedScan } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import { oneAtATime } from "../../kit/api/oneAtATime";
import type { Bounds } from "../../kit/geometry/points";
import { definePaneState } from "../../state/paneState";

export interface LayerDisplay {
  visible: boolean;
  opacity: number;
}

const unchanged = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

class WorldLayers {
  layers = $state.raw<MapLayer[]>([]);
  placedScans = $state.raw<PlacedScan[]>([]);
  /** By canvas; they last until the window closes. */
  scanDisplays = new SvelteMap<number, LayerDisplay>();
  /** By layer: where the features of a GIS file lie, which is known once they have been read. */
  featureBounds = new SvelteMap<string, Bounds>();

  placedScanOf(canvas: number | undefined): PlacedScan | undefined {
    return this.placedScans.find((placed) => placed.canvas === canvas);
  }

  displayOf({ canvas }: PlacedScan): LayerDisplay {
    return this.scanDisplays.get(canvas) ?? { visible: true, opacity: 1 };
  }

  refresh = oneAtATime(async () => {
    const [layers, placedScans] = await Promise.all([
      call("map_layers", {}),
      call("placed_scans", {}),
    ]);
    if (!unchanged(layers, this.layers)) this.layers = layers;
    if (!unchanged(placedScans, this.placedScans)) this.placedScans = placedScans;
  });
}

export const worldLayers = new WorldLayers();

/** Whether a pane shows the list of these layers. */
export const layerListOf = definePaneState(() => {
  const list = $state({ open: false });
  return list;
});
