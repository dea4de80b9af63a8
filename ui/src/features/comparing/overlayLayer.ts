// Draws one picture over another, through the transform that aligns them.
import Layer from "ol/layer/Layer";
import { create, multiply, scale } from "ol/transform";
import { type Affine, applied, inverted } from "../../kit/geometry/affine";
import { boundsOfPoints } from "../../kit/geometry/points";
import type { Point } from "../../kit/api/bindings";
import type { PictureTiles } from "../../stage/pictureTiles";

/** A coarser copy lies beneath the sharp tiles. It hides their seams, and stands in while they load. */
const COARSER = 8;

export function overlayLayer(
  canvas: HTMLCanvasElement,
  tiles: PictureTiles,
  placement: Affine,
  onfail: () => void,
): Layer {
  // Given a bare canvas, OpenLayers would draw the shapes into it, to be faded and curtained too.
  const holder = document.createElement("div");
  holder.append(canvas);
  const awaited = new WeakSet<Promise<unknown>>();
  const layer: Layer = new Layer({
    render({ coordinateToPixelTransform, size: [across = 0, down = 0], pixelRatio }) {
      const [width, height] = [Math.round(across * pixelRatio), Math.round(down * pixelRatio)];
      if (canvas.width !== width || canvas.height !== height)
        Object.assign(canvas, { width, height });
      const context = canvas.getContext("2d");
      if (!context) return holder;
      const toDevice = multiply(
        scale(create(), pixelRatio, pixelRatio),
        coordinateToPixelTransform,
      );
      const [a = 1, b = 0, c = 0, d = 1, e = 0, f = 0] = multiply(
        scale(toDevice, 1, -1),
        placement,
      );
      const toPicture = inverted([a, b, c, d, e, f]);
      const corners: Point[] = [
        [0, 0],
        [width, 0],
        [width, height],
        [0, height],
      ];
      const bounds = boundsOfPoints(corners.map((corner) => applied(toPicture, corner)));
      const unit = 1 / Math.sqrt(Math.abs(a * d - b * c));
      context.resetTransform();
      context.clearRect(0, 0, width, height);
      context.setTransform(a, b, c, d, e, f);
      const loading = [COARSER * unit, unit].flatMap((each) => tiles.draw(context, bounds, each));
      canvas.dataset.loading = String(loading.length > 0);
      for (const tile of loading.filter((one) => !awaited.has(one))) {
        awaited.add(tile);
        tile.then(() => layer.changed(), onfail);
      }
      return holder;
    },
  });
  return layer;
}
