// Decodes a recording's peaks, and draws them under a ruler.
import { bytesOf } from "../../kit/api/bytes";
import { formatTime } from "../../kit/time/time";

export const RULER_HEIGHT = 22;
export const PEAKS_PER_SECOND = 100;
const TICK_SECONDS = [0.1, 0.2, 0.5, 1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600];
const QUIETEST_RAISED = 24;
const TICK_PIXELS = 70;

/** From base64, and raised so that a quiet recording fills the height too. */
export function readPeaks(encoded: string): Uint8Array {
  const peaks = bytesOf(encoded);
  const loudest = peaks.reduce((most, peak) => Math.max(most, peak), QUIETEST_RAISED);
  return peaks.map((peak) => (peak * 255) / loudest);
}

interface VisiblePart {
  from: number;
  span: number;
  width: number;
  height: number;
}

/** Draws the ruler and, under it, the loudest peak of each column of pixels. */
export function drawWaveform(
  canvas: HTMLCanvasElement,
  waveforms: { start: number; peaks: Uint8Array }[],
  { from, span, width, height }: VisiblePart,
) {
  const ratio = devicePixelRatio;
  Object.assign(canvas, { width: width * ratio, height: height * ratio });
  const context = canvas.getContext("2d", { willReadFrequently: true });
  if (!context || width === 0) return;
  const style = getComputedStyle(canvas);
  context.scale(ratio, ratio);

  const tick = TICK_SECONDS.find((seconds) => (seconds / span) * width >= TICK_PIXELS) ?? 7200;
  context.font = `11px ${style.fontFamily}`;
  for (let index = Math.floor(from / tick); index * tick < from + span; index++) {
    const x = Math.round(((index * tick - from) / span) * width);
    context.fillStyle = style.getPropertyValue("--line");
    context.fillRect(x, 0, 1, height);
    context.fillStyle = style.getPropertyValue("--text-soft");
    const label = formatTime(index * tick, tick < 1 ? 1 : 0);
    if (x + 4 + context.measureText(label).width <= width) context.fillText(label, x + 4, 14);
  }

  const half = (height - RULER_HEIGHT) / 2;
  context.fillStyle = style.getPropertyValue("--wave");
  for (const { start, peaks } of waveforms) {
    const peakAt = (x: number) => (from + (x / width) * span - start) * PEAKS_PER_SECOND;
    for (let x = 0; x < width; x++) {
      const [first, last] = [
        Math.max(0, Math.floor(peakAt(x))),
        Math.min(peaks.length, peakAt(x + 1)),
      ];
      let loudest = -1;
      for (let at = first; at < last; at++) loudest = Math.max(loudest, peaks[at] ?? 0);
      const reach = Math.max(0.5, (loudest / 255) * (half - 4));
      if (loudest >= 0) context.fillRect(x, RULER_HEIGHT + half - reach, 1, 2 * reach);
    }
  }
}
