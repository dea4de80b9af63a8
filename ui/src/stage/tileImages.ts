// Where an image's tiles are, loading them, and giving them a tone.
import type { Layer } from "../kit/api/bindings";
import { t } from "../kit/messages/t";
import { applyTone, isPlain, type Tone } from "../kit/pixels/tone";

/** Coarsest first. */
export const factorsOf = ({ scaleFactors }: Layer) => scaleFactors.toSorted((a, b) => b - a);

/** A tile's address and its box in the image's own pixels. Null beyond the image. */
export function tileAt(layer: Layer, factor: number, column: number, row: number) {
  const [x, y] = [column * layer.tileWidth * factor, row * layer.tileHeight * factor];
  const w = Math.min(layer.tileWidth * factor, layer.width - x);
  const h = Math.min(layer.tileHeight * factor, layer.height - y);
  if (x < 0 || y < 0 || w <= 0 || h <= 0) return null;
  const size = `${Math.ceil(w / factor)},${Math.ceil(h / factor)}`;
  return { url: `${layer.url}/${x},${y},${w},${h}/${size}/0/default.jpg`, x, y, w, h };
}

export function loadTile(url: string, signal?: AbortSignal): Promise<HTMLImageElement> {
  return new Promise((resolve, reject) => {
    const image = new Image();
    image.crossOrigin = "anonymous";
    image.onload = () => resolve(image);
    image.onerror = () => reject(new Error(t("picture.noPixels")));
    signal?.addEventListener("abort", () => image.complete || image.removeAttribute("src"));
    image.src = url;
  });
}

/** A canvas that is kept in main memory, where its pixels can be read at once. */
export function readableCanvas(width: number, height: number): CanvasRenderingContext2D {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const context = canvas.getContext("2d", { willReadFrequently: true });
  if (!context) throw new Error(t("picture.noPixels"));
  return context;
}

export function toned(image: HTMLImageElement, tone: Tone): HTMLImageElement | HTMLCanvasElement {
  if (isPlain(tone)) return image;
  const context = readableCanvas(image.width, image.height);
  context.drawImage(image, 0, 0);
  const pixels = context.getImageData(0, 0, image.width, image.height);
  applyTone(pixels, tone);
  context.putImageData(pixels, 0, 0);
  return context.canvas;
}
