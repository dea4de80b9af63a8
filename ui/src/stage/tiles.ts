// Makes OpenLayers layers of the backend's IIIF image services.
import ImageLayer from "ol/layer/Image";
import TileLayer from "ol/layer/Tile";
import ImageStatic from "ol/source/ImageStatic";
import ImageTile from "ol/source/ImageTile";
import TileGrid from "ol/tilegrid/TileGrid";
import type { Layer } from "../kit/api/bindings";
import type { Bounds } from "../kit/geometry/points";
import { PLAIN_TONE, type Tone } from "../kit/pixels/tone";
import { projection, toExtent } from "./coordinates";
import { factorsOf, loadTile, tileAt, toned } from "./tileImages";

const extentOf = ({ extent: { x, y, w, h } }: Layer) => toExtent([x, y, x + w, y + h]);

export function tileGridOf(layer: Layer): TileGrid {
  const { width, height, tileWidth, tileHeight, extent: place } = layer;
  const [scaleX, scaleY] = [place.w / width, place.h / height];
  return new TileGrid({
    extent: extentOf(layer),
    origin: [place.x, -place.y],
    resolutions: factorsOf(layer).map((factor) => factor * scaleX),
    tileSize: [tileWidth, (tileHeight * scaleY) / scaleX],
  });
}

/** Gives a tile that has been asked for already. */
type TileInHand = (url: string) => Promise<HTMLImageElement> | undefined;

/** The tiles of one image, which can be given another tone while the old ones stay in view. */
export class TonedTiles extends ImageTile {
  #layer: Layer;
  #inHand: TileInHand;
  #tone = PLAIN_TONE;

  constructor(layer: Layer, inHand: TileInHand) {
    // The sharper of two levels, since handwriting is read at every zoom.
    super({ projection, transition: 0, zDirection: -1, tileGrid: tileGridOf(layer) });
    this.#inHand = inHand;
    this.#layer = layer;
    this.setKey(JSON.stringify(this.#tone));
    this.setState("ready");
    this.setLoader((level, column, row, { signal }) => this.#load(level, column, row, signal));
  }

  setTone(tone: Tone) {
    if (JSON.stringify(tone) === JSON.stringify(this.#tone)) return;
    this.#tone = tone;
    this.setKey(JSON.stringify(tone));
  }

  async #load(level: number, column: number, row: number, signal: AbortSignal | undefined) {
    const { tileWidth: width, tileHeight: height } = this.#layer;
    const factor = factorsOf(this.#layer)[level] ?? 1;
    const tile = tileAt(this.#layer, factor, column, row);
    if (!tile) return document.createElement("canvas");
    const image = toned(await (this.#inHand(tile.url) ?? loadTile(tile.url, signal)), this.#tone);
    if (tile.w === width * factor && tile.h === height * factor) return image;
    // A tile at the edge is smaller, and would be stretched to fill its cell.
    const cell = Object.assign(document.createElement("canvas"), { width, height });
    cell.getContext("2d")?.drawImage(image, 0, 0, tile.w / factor, tile.h / factor);
    return cell;
  }
}

/** One image of a canvas, stretched over its extent, which need not have the image's proportions. */
export function tileLayer(
  layer: Layer,
  onerror: () => void,
  inHand: TileInHand = () => undefined,
): TileLayer<TonedTiles> {
  const source = new TonedTiles(layer, inHand);
  source.on("tileloaderror", onerror);
  return new TileLayer({ source, extent: extentOf(layer), className: "scan" });
}

/** A small picture stretched over the page, to look at until its tiles come. */
export function previewLayer(url: string, page: Bounds): ImageLayer<ImageStatic> {
  const source = new ImageStatic({
    url,
    projection,
    imageExtent: toExtent(page),
    crossOrigin: "anonymous",
  });
  return new ImageLayer({ source, className: "scan" });
}
