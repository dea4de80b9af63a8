// Makes OpenLayers layers of the backend's IIIF image services.
import ImageLayer from "ol/layer/Image";
import TileLayer from "ol/layer/Tile";
import ImageStatic from "ol/source/ImageStatic";
import ImageTile from "ol/source/ImageTile";
import TileGrid from "ol/tilegrid/TileGrid";
import type { Layer } from "../kit/api/bindings";
import type { Bounds } from "../kit/geometry/points";
import { projection, toExtent } from "./coordinates";

function loadImage(url: string, signal: AbortSignal | undefined): Promise<HTMLImageElement> {
  return new Promise((resolve, reject) => {
    const image = new Image();
    image.crossOrigin = "anonymous";
    image.onload = () => resolve(image);
    image.onerror = () => reject(new Error("the tile could not be loaded"));
    signal?.addEventListener("abort", () => image.removeAttribute("src"));
    image.src = url;
  });
}

/** One image of a canvas, stretched over its extent, which need not have the image's proportions. */
export function tileLayer(layer: Layer, onerror: () => void): TileLayer<ImageTile> {
  const { url, width, height, tileWidth, tileHeight, extent: place } = layer;
  const factors = layer.scaleFactors.toSorted((a, b) => b - a);
  const [scaleX, scaleY] = [place.w / width, place.h / height];
  const extent = toExtent([place.x, place.y, place.x + place.w, place.y + place.h]);

  const source = new ImageTile({
    projection,
    transition: 0,
    // The sharper of two levels, since handwriting is read at every zoom.
    zDirection: -1,
    tileGrid: new TileGrid({
      extent,
      origin: [place.x, -place.y],
      resolutions: factors.map((factor) => factor * scaleX),
      tileSize: [tileWidth, (tileHeight * scaleY) / scaleX],
    }),
    async loader(level, column, row, { signal }) {
      const factor = factors[level] ?? 1;
      const [x, y] = [column * tileWidth * factor, row * tileHeight * factor];
      const w = Math.min(tileWidth * factor, width - x);
      const h = Math.min(tileHeight * factor, height - y);
      if (w <= 0 || h <= 0) return document.createElement("canvas");
      const size = `${Math.ceil(w / factor)},${Math.ceil(h / factor)}`;
      const image = await loadImage(`${url}/${x},${y},${w},${h}/${size}/0/default.jpg`, signal);
      if (w === tileWidth * factor && h === tileHeight * factor) return image;
      // A tile at the edge is smaller, and would be stretched to fill its cell.
      const cell = Object.assign(document.createElement("canvas"), {
        width: tileWidth,
        height: tileHeight,
      });
      cell.getContext("2d")?.drawImage(image, 0, 0, w / factor, h / factor);
      return cell;
    },
  });
  source.on("tileloaderror", onerror);
  return new TileLayer({ source, extent, className: "picture" });
}

/** A small picture stretched over the page, to look at until its tiles come. */
export function previewLayer(url: string, page: Bounds): ImageLayer<ImageStatic> {
  const source = new ImageStatic({
    url,
    projection,
    imageExtent: toExtent(page),
    crossOrigin: "anonymous",
  });
  return new ImageLayer({ source, className: "picture" });
}
