// A page's picture outside OpenLayers: drawn through any transform, or read as pixels.
import type { Layer, Point } from "../kit/api/bindings";
import type { Bounds } from "../kit/geometry/points";
import { type Patch, PATCH_REACH } from "../kit/pixels/patch";
import type { Tone } from "../kit/pixels/tone";
import { factorsOf, loadTile, readableCanvas, tileAt, toned } from "./tileImages";

const MOST_KEPT = 64;

type Loaded = HTMLImageElement | HTMLCanvasElement;
interface PlacedTile {
  url: string;
  /** On the canvas: left, top, width and height. */
  box: [number, number, number, number];
}

/** The tiles of one image that cover `bounds`, at least as sharp as `unit` if there are such. */
function tilesOver(layer: Layer, [left, top, right, bottom]: Bounds, unit: number): PlacedTile[] {
  const { extent: place, tileWidth, tileHeight } = layer;
  const [scaleX, scaleY] = [place.w / layer.width, place.h / layer.height];
  const factors = factorsOf(layer);
  const factor = factors.find((one) => one * scaleX <= unit * 1.001) ?? factors.at(-1) ?? 1;
  const [across, down] = [tileWidth * factor * scaleX, tileHeight * factor * scaleY];
  const found: PlacedTile[] = [];
  const lastRow = Math.min(bottom - place.y, place.h) / down;
  const lastColumn = Math.min(right - place.x, place.w) / across;
  for (let row = Math.floor(Math.max(0, top - place.y) / down); row < lastRow; row++) {
    for (
      let column = Math.floor(Math.max(0, left - place.x) / across);
      column < lastColumn;
      column++
    ) {
      const tile = tileAt(layer, factor, column, row);
      if (!tile) continue;
      const { url, x, y, w, h } = tile;
      found.push({
        url,
        box: [place.x + x * scaleX, place.y + y * scaleY, w * scaleX, h * scaleY],
      });
    }
  }
  return found;
}

export class PictureTiles {
  /** The least lately used comes first. */
  #kept = new Map<string, Loaded | Promise<Loaded>>();

  constructor(
    private readonly layers: Layer[],
    private readonly tone: Tone,
  ) {}

  /** Canvas units to a pixel of the sharpest image. */
  get finestUnit(): number {
    const units = this.layers.map(({ extent, width }) => extent.w / width);
    return units.length > 0 ? Math.min(...units) : 1;
  }

  #tilesOver(bounds: Bounds, unit: number) {
    const tiles = this.layers
      .flatMap((layer) => tilesOver(layer, bounds, unit))
      .map(({ url, box }) => ({ box, image: this.#image(url) }));
    const spare = this.#kept.size - Math.max(MOST_KEPT, 2 * tiles.length);
    for (const url of [...this.#kept.keys()].slice(0, Math.max(0, spare))) this.#kept.delete(url);
    return tiles;
  }

  #image(url: string): Loaded | Promise<Loaded> {
    const image = this.#kept.get(url) ?? this.#load(url);
    this.#kept.delete(url);
    this.#kept.set(url, image);
    return image;
  }

  async #load(url: string): Promise<Loaded> {
    try {
      const image = toned(await loadTile(url), this.tone);
      this.#kept.set(url, image);
      return image;
    } catch (error) {
      this.#kept.delete(url);
      throw error;
    }
  }

  /** Draws, in canvas coordinates, the tiles that are at hand. Gives those that are on their way. */
  draw(context: CanvasRenderingContext2D, bounds: Bounds, unit: number): Promise<unknown>[] {
    return this.#tilesOver(bounds, unit).flatMap(({ image, box }) => {
      if (image instanceof Promise) return [image];
      context.drawImage(image, ...box);
      return [];
    });
  }

  /** Up to `PATCH_REACH` pixels each way, as far as the page goes. */
  pixelsAround([x, y]: Point, unit: number, page: Bounds): Patch | Promise<Patch> {
    const reach = PATCH_REACH * unit;
    const onGrid = (value: number) => Math.floor(value / unit) * unit;
    const [left, top] = [
      onGrid(Math.max(page[0], x - reach)),
      onGrid(Math.max(page[1], y - reach)),
    ];
    const [right, bottom] = [Math.min(page[2], x + reach), Math.min(page[3], y + reach)];
    const tiles = this.#tilesOver([left, top, right, bottom], unit);
    const read = (images: Loaded[]): Patch => {
      const [width, height] = [Math.ceil((right - left) / unit), Math.ceil((bottom - top) / unit)];
      const context = readableCanvas(width, height);
      context.setTransform(1 / unit, 0, 0, 1 / unit, -left / unit, -top / unit);
      tiles.forEach(({ box }, index) => images[index] && context.drawImage(images[index], ...box));
      const { data } = context.getImageData(0, 0, width, height);
      return { width, height, data, origin: [left, top], unit };
    };
    const images = tiles.map(({ image }) => image);
    const loaded = images.filter((image): image is Loaded => !(image instanceof Promise));
    return loaded.length === images.length ? read(loaded) : Promise.all(images).then(read);
  }
}
