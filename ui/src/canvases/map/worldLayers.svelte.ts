// What lies on the world besides its annotations: added layers, and scans that have a place.
import { SvelteMap } from "svelte/reactivity";
import type { MapLayer, PlacedScan } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import { oneAtATime } from "../../kit/api/oneAtATime";
import type { Bounds } from "../../kit/geometry/points";
import { definePaneState } from "../../state/paneState";
import { saveQueue } from "../../state/saveQueue";

export interface LayerDisplay {
  visible: boolean;
  opacity: number;
}

const writeKey = (id: string) => `layer ${id}`;
const unchanged = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

class WorldLayers {
  layers = $state.raw<MapLayer[]>([]);
  placedScans = $state.raw<PlacedScan[]>([]);
  /** By canvas; they last until the window closes. */
  scanDisplays = new SvelteMap<number, LayerDisplay>();
  /** By layer: where the features of a GIS file lie, which is known once they have been read. */
  featureBounds = new SvelteMap<string, Bounds>();
  /** By layer: changes that an answer from the project may not have yet. */
  #restyled = new Map<string, LayerDisplay>();

  placedScanOf(canvas: number | undefined): PlacedScan | undefined {
    return this.placedScans.find((placed) => placed.canvas === canvas);
  }

  displayOf({ canvas }: PlacedScan): LayerDisplay {
    return this.scanDisplays.get(canvas) ?? { visible: true, opacity: 1 };
  }

  restyle({ id }: MapLayer, display: LayerDisplay) {
    this.#restyled.set(id, display);
    this.layers = this.#asRestyled(this.layers);
    saveQueue.saveSoon(writeKey(id), {
      run: async () => void (await call("show_map_layer", { id, ...display })),
    });
  }

  #asRestyled(layers: MapLayer[]): MapLayer[] {
    return layers.map((layer) => ({ ...layer, ...this.#restyled.get(layer.id) }));
  }

  refresh = oneAtATime(async () => {
    for (const id of this.#restyled.keys())
      if (!saveQueue.isWaiting(writeKey(id))) this.#restyled.delete(id);
    const [stored, placedScans] = await Promise.all([
      call("map_layers", {}),
      call("placed_scans", {}),
    ]);
    const layers = this.#asRestyled(stored);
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
