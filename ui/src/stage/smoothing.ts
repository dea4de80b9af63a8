// Keeps a turned picture smooth. OpenLayers turns a layer's canvas with CSS, which WebKitGTK does
// without interpolation, so a turned copy is drawn into an upright canvas in its place.
import type OlMap from "ol/Map";

const copies = new WeakMap<HTMLCanvasElement, HTMLCanvasElement>();

function showCopy(original: HTMLCanvasElement, [width = 0, height = 0]: number[]) {
  const copy = copies.get(original) ?? document.createElement("canvas");
  copies.set(original, copy);
  const ratio = devicePixelRatio;
  Object.assign(copy, { width: width * ratio, height: height * ratio });
  Object.assign(copy.style, { position: "absolute", width: `${width}px`, height: `${height}px` });
  const context = copy.getContext("2d");
  if (!context) return;
  context.setTransform(new DOMMatrix(`scale(${ratio}) ${original.style.transform}`));
  context.drawImage(original, 0, 0);
  original.after(copy);
  original.style.visibility = "hidden";
}

function showOriginal(original: HTMLCanvasElement) {
  copies.get(original)?.remove();
  if (copies.delete(original)) original.style.visibility = "";
}

/** To be called after each frame of the map. */
export function smoothTurned(map: OlMap, wanted: boolean) {
  const canvases = map.getViewport()?.querySelectorAll<HTMLCanvasElement>("canvas:first-child");
  for (const canvas of canvases ?? []) {
    if (wanted && canvas.width * canvas.height > 0) showCopy(canvas, map.getSize() ?? []);
    else showOriginal(canvas);
  }
}
