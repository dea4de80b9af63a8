// The patch of one colour around a point, and its outline.
import type { Point } from "../api/bindings";
import { indexAt, type Pixels } from "./patch";

/** The mean of a few pixels, so that the grain of the paper does not decide it. */
export function colourNear(pixels: Pixels, [x, y]: Point): number[] {
  const around = [-1, 0, 1].flatMap((dy) =>
    [-1, 0, 1].map((dx) => indexAt(pixels, x + dx, y + dy)),
  );
  return [0, 1, 2].map(
    (part) => around.reduce((sum, at) => sum + (pixels.data[at + part] ?? 0), 0) / around.length,
  );
}

/** Marks with 1 the pixels that can be reached from `seed` over colours within `tolerance` of `colour`. */
export function flood(
  pixels: Pixels,
  seed: Point,
  colour: number[],
  tolerance: number,
): Uint8Array {
  const { width, height, data } = pixels;
  const [red = 0, green = 0, blue = 0] = colour;
  const taken = new Uint8Array(width * height);
  /** A change of hue counts for more than one of shade, so that a seal's shadows stay with the seal. */
  function isFree(at: number): boolean {
    if (taken[at] !== 0) return false;
    const r = (data[4 * at] ?? 0) - red;
    const g = (data[4 * at + 1] ?? 0) - green;
    const b = (data[4 * at + 2] ?? 0) - blue;
    const shade = (r + g + b) / 3;
    const yellow = (r + g) / 2 - b;
    return shade * shade + (r - g) * (r - g) + yellow * yellow <= tolerance * tolerance;
  }
  const waiting = [indexAt(pixels, ...seed) / 4];
  for (let at = waiting.pop(); at !== undefined; at = waiting.pop()) {
    if (taken[at]) continue;
    // A whole run of a row is taken at once, and one pixel of each run above and below it is noted.
    const rowStart = at - (at % width);
    let [left, right] = [at, at];
    while (left > rowStart && isFree(left - 1)) left--;
    while (right < rowStart + width - 1 && isFree(right + 1)) right++;
    taken.fill(1, left, right + 1);
    for (const by of [-width, width]) {
      if (rowStart + by < 0 || rowStart + by >= taken.length) continue;
      for (let next = left + by, wasFree = false; next <= right + by; next++) {
        const free = isFree(next);
        if (free && !wasFree) waiting.push(next);
        wasFree = free;
      }
    }
  }
  return taken;
}

/** The outer outline of the marked pixels, clockwise along their sides. Holes, such as a seal's lettering, are inside it. */
export function outlineOf(taken: Uint8Array, width: number): Point[] {
  const first = taken.indexOf(1);
  if (first < 0) return [];
  const has = (x: number, y: number) => x >= 0 && x < width && taken[y * width + x] === 1;
  const [startX, startY] = [first % width, Math.floor(first / width)];
  const corners: Point[] = [];
  let [x, y, dx, dy] = [startX, startY, 1, 0];
  do {
    [x, y] = [x + dx, y + dy];
    const isRightAhead = has(x + (dx - dy - 1) / 2, y + (dy + dx - 1) / 2);
    const isLeftAhead = has(x + (dx + dy - 1) / 2, y + (dy - dx - 1) / 2);
    if (isRightAhead && !isLeftAhead) continue;
    [dx, dy] = isRightAhead ? [dy, -dx] : [-dy, dx];
    corners.push([x, y]);
  } while (x !== startX || y !== startY);
  return corners;
}
