// The outlines of all a canvas's annotations in one array, which is searched and drawn without making an object for each.
import type { Point } from "../kit/api/bindings";
import { type Bounds, clamp } from "../kit/geometry/points";

/** Coordinates are in this many parts of the canvas's sides. */
export const WHOLE_SIDE = 0xffff;
/** Where the parts of a record are. It begins with the two halves of the key, and ends with its strokes. */
export const [TAG, BOX, STROKE_COUNT, STROKES] = [2, 3, 7, 8];

export class PackedOutlines {
  readonly revision: number;
  /** A record's tag counts from 1 among these. */
  readonly tags: string[];
  readonly numbers: Uint16Array;
  /** Where each record starts. */
  #starts: Uint32Array;

  /** `packed` is what the backend's route `/outlines` gives. */
  constructor(
    packed: ArrayBuffer,
    readonly size: Point,
  ) {
    const length = new DataView(packed).getUint32(0, true);
    const header = JSON.parse(new TextDecoder().decode(new Uint8Array(packed, 4, length)));
    [this.revision, this.tags] = [header.revision, header.tags];
    const numbers = (this.numbers = new Uint16Array(packed, 4 + length));
    const starts = new Uint32Array(Math.ceil(numbers.length / STROKES));
    let count = 0;
    for (let at = 0; at < numbers.length;) {
      starts[count++] = at;
      let strokes = numbers[at + STROKE_COUNT] ?? 0;
      for (at += STROKES; strokes > 0; strokes--) at += 1 + 2 * (numbers[at] ?? 0);
    }
    this.#starts = starts.slice(0, count);
  }

  get count(): number {
    return this.#starts.length;
  }

  keyAt(start: number): number {
    return (this.numbers[start] ?? 0) + (this.numbers[start + 1] ?? 0) * 0x10000;
  }

  /** For annotations that have changed or gone since. */
  drop(keys: Set<number>) {
    const starts = this.#starts;
    let kept = 0;
    for (const start of starts) if (!keys.has(this.keyAt(start))) starts[kept++] = start;
    this.#starts = starts.subarray(0, kept);
  }

  /** The records whose boxes meet `bounds`, `most` at most. A box beyond the canvas lies on its edge. */
  recordsIn(bounds: Bounds, most = Infinity): Uint32Array {
    const [numbers, starts] = [this.numbers, this.#starts];
    const [left = 0, top = 0, right = 0, bottom = 0] = bounds.map((value, index) =>
      clamp((value / (this.size[index % 2] ?? 1)) * WHOLE_SIDE, 0, WHOLE_SIDE),
    );
    const found = new Uint32Array(Math.min(most, starts.length));
    let count = 0;
    for (let index = 0; index < starts.length && count < found.length; index++) {
      const start = starts[index] ?? 0;
      if (
        (numbers[start + BOX] ?? 0) <= right &&
        (numbers[start + BOX + 1] ?? 0) <= bottom &&
        (numbers[start + BOX + 2] ?? 0) >= left &&
        (numbers[start + BOX + 3] ?? 0) >= top &&
        numbers[start + STROKE_COUNT] !== 0
      )
        found[count++] = start;
    }
    return found.subarray(0, count);
  }

  keysIn(bounds: Bounds, most?: number): number[] {
    return Array.from(this.recordsIn(bounds, most), (start) => this.keyAt(start));
  }

  /** Of notes on the whole page, and replies. */
  keysWithoutShape(most: number): number[] {
    const keys: number[] = [];
    for (const start of this.#starts)
      if (this.numbers[start + STROKE_COUNT] === 0 && keys.push(this.keyAt(start)) === most) break;
    return keys;
  }
}
