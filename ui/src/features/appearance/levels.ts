// Reads a page's histogram, and sets its levels from it.
import type { CanvasView } from "../../kit/api/bindings";
import { t } from "../../kit/messages/t";
import { notices } from "../../kit/notices/notices.svelte";
import type { Pixels } from "../../kit/pixels/patch";
import { automaticLevels, histogramOf } from "../../kit/pixels/tone";
import { loadTile, readableCanvas } from "../../stage/tileImages";
import { pageViews } from "../../state/pageViews";
import { partOf } from "../../state/thumbnails";

/** Large enough that a stroke of the pen is not paled by the paper around it. */
const LONGEST_SIDE = 1200;

/** The whole page as it was scanned, reduced. */
export async function samplePage({ key, width, height }: CanvasView): Promise<Pixels> {
  const [w, h] = [width ?? 1, height ?? 1];
  const wanted = Math.ceil(w * Math.min(1, LONGEST_SIDE / Math.max(w, h)));
  const image = await loadTile(partOf(key, [0, 0, w, h], wanted));
  const context = readableCanvas(image.width, image.height);
  context.drawImage(image, 0, 0);
  return context.getImageData(0, 0, image.width, image.height);
}

/** Asked for a second time, it puts the levels back. */
export async function enhance(canvas: CanvasView) {
  const pixels = await samplePage(canvas);
  const { channel, black, white } = pageViews.of(canvas);
  const levels = automaticLevels(histogramOf(pixels, channel));
  if (!levels) return notices.tell(t("adjust.oneShade"));
  if (levels.black === 0 && levels.white === 255) return notices.tell(t("adjust.fullRange"));
  const isSet = levels.black === black && levels.white === white;
  pageViews.change(canvas.key, isSet ? { black: 0, white: 255 } : levels);
}
