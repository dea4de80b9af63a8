// Draws thousands of outlines straight into pixels. A canvas's own stroking smooths every line, and
// without a graphics card takes seconds for what this does in milliseconds.
import type { Bounds } from "../kit/geometry/points";
import { t } from "../kit/messages/t";

/** Dots that share a cell of this many pixels are shown as one, with their number. */
const CLUSTER_CELL = 56;
const INK = "#16181c";
const packed = new Map<string, number>();

/** "#rrggbb" as the four bytes of one opaque pixel, whatever the machine's byte order. */
function pixelOf(colour: string): number {
  let pixel = packed.get(colour);
  if (pixel === undefined) {
    const bytes = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
    packed.set(colour, (pixel = new Uint32Array(Uint8Array.of(...bytes, 255).buffer)[0] ?? 0));
  }
  return pixel;
}

export class Raster {
  readonly pixels: Uint32Array;
  /** Put below and to the right of each line, so that it shows on pale paper too. */
  shadow = 0;

  constructor(
    readonly width: number,
    readonly height: number,
    buffer?: ArrayBufferLike,
  ) {
    this.pixels = buffer ? new Uint32Array(buffer) : new Uint32Array(width * height);
  }

  plot(x: number, y: number, pixel: number) {
    if (x < 0 || y < 0 || x >= this.width || y >= this.height) return;
    const at = (y | 0) * this.width + (x | 0);
    this.pixels[at] = pixel;
    if (x < this.width - 1 && this.pixels[at + this.width + 1] === 0)
      this.pixels[at + this.width + 1] = this.shadow;
  }

  line(x: number, y: number, toX: number, toY: number, pixel: number) {
    const dx = toX - x;
    const dy = toY - y;
    const across = Math.abs(dx) > Math.abs(dy);
    const length = Math.abs(across ? dx : dy);
    if (length < 1) return this.plot(x, y, pixel);
    // Only the steps that fall on the picture are taken, for a line that runs far outside it.
    const start = across ? x : y;
    const size = across ? this.width : this.height;
    const forward = (across ? dx : dy) > 0;
    const stepX = dx / length;
    const stepY = dy / length;
    const first = Math.max(0, Math.floor(forward ? -start : start - size));
    const last = Math.min(length, forward ? size - start : start);
    for (let step = first; step <= last; step++)
      this.plot(x + stepX * step, y + stepY * step, pixel);
  }
}

interface Cluster {
  x: number;
  y: number;
  count: number;
  colour: string;
}

function drawClusters(
  context: CanvasRenderingContext2D,
  clusters: Iterable<Cluster>,
  ratio: number,
) {
  Object.assign(context, {
    textAlign: "center",
    textBaseline: "middle",
    strokeStyle: INK,
    lineWidth: ratio,
  });
  context.font = `600 ${11 * ratio}px system-ui, sans-serif`;
  for (const { x, y, count, colour } of clusters) {
    const radius = count === 1 ? 5 : 8 + 2.5 * Math.log10(count);
    context.beginPath();
    context.arc(x / count, y / count, radius * ratio, 0, 2 * Math.PI);
    context.fillStyle = colour;
    context.fill();
    context.stroke();
    context.fillStyle = INK;
    if (count > 1) context.fillText(t("number", { count }), x / count, y / count);
  }
}

/** Draws in canvas units on pixels that show `bounds`. Dots are gathered into clusters. */
class Pen {
  readonly clusters = new Map<number, Cluster>();
  #colour = INK;
  #pixel = 0;

  constructor(
    private readonly raster: Raster,
    private readonly left: number,
    private readonly top: number,
    private readonly scale: number,
    private readonly cell: number,
  ) {}

  set colour(colour: string) {
    if (colour === this.#colour && this.#pixel !== 0) return;
    this.#colour = colour;
    this.#pixel = pixelOf(colour);
  }

  line(x: number, y: number, toX: number, toY: number) {
    const { left, top, scale } = this;
    this.raster.line(
      (x - left) * scale,
      (y - top) * scale,
      (toX - left) * scale,
      (toY - top) * scale,
      this.#pixel,
    );
  }

  dot(x: number, y: number) {
    const { left, top, scale } = this;
    // The grid is fixed to the page, so that clusters stay put as it is panned.
    const cellOf = (value: number) => Math.floor((value * scale) / this.cell);
    const cell = (cellOf(y) - cellOf(top)) * 4096 + cellOf(x) - cellOf(left);
    const cluster = this.clusters.get(cell) ?? { x: 0, y: 0, count: 0, colour: this.#colour };
    cluster.x += (x - left) * scale;
    cluster.y += (y - top) * scale;
    if (cluster.count++ === 0) this.clusters.set(cell, cluster);
  }
}

export type Trace = (pen: Pick<Pen, "colour" | "line" | "dot">) => void;

/** Fills `canvas`, which shows `bounds`, with what is traced. `ratio` is device pixels to a pixel. */
export function drawHairlines(
  canvas: HTMLCanvasElement,
  trace: Trace,
  [left, top, right]: Bounds,
  ratio: number,
) {
  // Kept in main memory, where pixels can be put without a round trip to the graphics card.
  const context = canvas.getContext("2d", { willReadFrequently: true });
  if (!context) return;
  const image = context.createImageData(canvas.width, canvas.height);
  const raster = new Raster(image.width, image.height, image.data.buffer);
  raster.shadow = pixelOf(INK);
  const pen = new Pen(raster, left, top, image.width / (right - left), CLUSTER_CELL * ratio);
  trace(pen);
  context.putImageData(image, 0, 0);
  drawClusters(context, pen.clusters.values(), ratio);
}
