// Loads the picture of the page that is likely to be opened next, as it will then be seen.
import type { CanvasView, Layer } from "../kit/api/bindings";
import { call } from "../kit/api/call";
import { DEGREE } from "../kit/geometry/points";
import { hasPicture } from "../state/canvasKinds";
import { pageViews } from "../state/pageViews";
import { toExtent } from "./coordinates";
import type { Surface, Viewpoint } from "./surface";
import { factorsOf, loadTile, tileAt } from "./tileImages";
import { tileGridOf } from "./tiles";

/** Enough for the largest screen. */
const MOST_TILES = 80;
/** The other connections are left to the open page. */
const AT_ONCE = 2;

export interface PageInHand {
  canvas: number;
  layers: Layer[];
  /** By their addresses. */
  tiles: Map<string, Promise<HTMLImageElement>>;
}

function tilesInView(layer: Layer, { unit, bounds }: ReturnType<Surface["viewOf"]>): string[] {
  const [grid, urls] = [tileGridOf(layer), [] as string[]];
  const level = grid.getZForResolution(unit, -1);
  grid.forEachTileCoord(toExtent(bounds), level, ([, column = 0, row = 0]) => {
    const tile = tileAt(layer, factorsOf(layer)[level] ?? 1, column, row);
    if (tile) urls.push(tile.url);
  });
  return urls;
}

export class ReadAhead {
  #page: PageInHand | null = null;
  #request = 0;

  /** Gives what has been read of a page, if anything, and stops reading. */
  take(canvas: number | undefined): PageInHand | null {
    const page = this.#page;
    this.#page = null;
    this.#request += 1;
    return page?.canvas === canvas ? page : null;
  }

  /**
   * Only files are read: a server is asked for no page that the person has not opened. A failure
   * is left to be met, and told, when the page is opened.
   */
  async read(canvas: CanvasView, surface: Surface, viewpoint: Viewpoint | undefined) {
    this.take(undefined);
    const { key, width, height, state } = canvas;
    if (!hasPicture(canvas) || state !== "ready" || !width || !height) return;
    const request = this.#request;
    const answers = Promise.all([call("layers", { canvas: key }), pageViews.load(key)]);
    const [layers] = await answers.catch(() => []);
    if (!layers || request !== this.#request) return;
    const { tiles } = (this.#page = { canvas: key, layers, tiles: new Map() });
    const rotation = pageViews.of(canvas).rotation * DEGREE;
    const view = surface.viewOf([0, 0, width, height], rotation, viewpoint);
    const waiting = layers
      .flatMap((layer) => tilesInView(layer, view))
      .slice(0, MOST_TILES)
      .values();
    const loadInTurn = async () => {
      for (const url of waiting) {
        if (request !== this.#request) return;
        const loading = loadTile(url);
        tiles.set(url, loading);
        await loading.then((image) => image.decode()).catch(() => tiles.delete(url));
      }
    };
    await Promise.all(Array.from({ length: AT_ONCE }, loadInTurn));
  }
}
