// Draws a page's text on its picture. All the lines' outlines are one image, painted when the view
// comes to rest; only the few that are lit are features.
import Feature from "ol/Feature";
import Polygon from "ol/geom/Polygon";
import ImageLayer from "ol/layer/Image";
import VectorLayer from "ol/layer/Vector";
import ImageCanvas from "ol/source/ImageCanvas";
import VectorSource from "ol/source/Vector";
import { Fill, Stroke, Style } from "ol/style";
import type { LineView, Point } from "../../kit/api/bindings";
import { flip, toBounds } from "../../stage/coordinates";
import { overlaps } from "../../stage/preparedShapes";
import { boundsOfBox } from "./words";

// They lie on the scan, which is the same in either theme.
const blue = (opacity: number) => `rgba(30, 120, 230, ${opacity})`;
const style = (fill: number, stroke: number, width: number) =>
  new Style({
    fill: new Fill({ color: blue(fill) }),
    stroke: new Stroke({ color: blue(stroke), width }),
  });
const STYLES = {
  pointed: style(0.14, 0.7, 1),
  current: style(0.06, 1, 2),
  chosen: style(0.3, 0.9, 1.5),
};

export function outlineLayer(lines: LineView[]) {
  const canvas = document.createElement("canvas");
  const source = new ImageCanvas({
    ratio: 1,
    canvasFunction(extent, unit, ratio, [width = 1, height = 1]) {
      Object.assign(canvas, { width: Math.max(1, width), height: Math.max(1, height) });
      const [context, bounds, scale] = [canvas.getContext("2d"), toBounds(extent), ratio / unit];
      if (!context) return canvas;
      context.strokeStyle = blue(0.45);
      context.lineWidth = ratio;
      for (const { xywh, outline } of lines) {
        if (!xywh || !overlaps(boundsOfBox(xywh), bounds)) continue;
        context.beginPath();
        for (const [x, y] of outline)
          context.lineTo((x - bounds[0]) * scale, (y - bounds[1]) * scale);
        context.closePath();
        context.stroke();
      }
      return canvas;
    },
  });
  return new ImageLayer({ source });
}

export class Highlights {
  #source = new VectorSource({ useSpatialIndex: false, wrapX: false });
  readonly layer = new VectorLayer({ source: this.#source });

  show(outlines: Record<keyof typeof STYLES, Point[][]>) {
    const features = (["pointed", "current", "chosen"] as const).flatMap((kind) =>
      outlines[kind]
        .filter((points) => points.length > 0)
        .map((points) => {
          const feature = new Feature(new Polygon([[...points, ...points.slice(0, 1)].map(flip)]));
          feature.setStyle(STYLES[kind]);
          return feature;
        }),
    );
    this.#source.clear(true);
    this.#source.addFeatures(features);
  }
}
