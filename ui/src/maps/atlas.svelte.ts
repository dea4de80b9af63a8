import { SvelteMap } from "svelte/reactivity";
import type { MapLayer, Sheet } from "../api/bindings";
import { call } from "../api/call";

export interface Look {
  visible: boolean;
  opacity: number;
}

const unchanged = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

/** What lies on the world besides its annotations: added layers, and scans that have a place. */
class Atlas {
  layers = $state.raw<MapLayer[]>([]);
  sheets = $state.raw<Sheet[]>([]);
  listing = $state(false);
  /** By canvas; they last until the window closes. */
  sheetLooks = new SvelteMap<number, Look>();

  sheetOf(canvas: number | undefined): Sheet | undefined {
    return this.sheets.find((sheet) => sheet.canvas === canvas);
  }

  lookOf({ canvas }: Sheet): Look {
    return this.sheetLooks.get(canvas) ?? { visible: true, opacity: 1 };
  }

  async refresh() {
    const [layers, sheets] = await Promise.all([call("map_layers", {}), call("sheets", {})]);
    if (!unchanged(layers, this.layers)) this.layers = layers;
    if (!unchanged(sheets, this.sheets)) this.sheets = sheets;
  }
}

export const atlas = new Atlas();
