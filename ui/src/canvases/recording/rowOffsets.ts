// Where each row of a long list lies, from estimates that give way to measurements as rows are shown.
import { countWhile } from "./passages";

export class RowOffsets {
  #tops: Float64Array;

  constructor(heights: number[]) {
    this.#tops = new Float64Array(heights.length + 1);
    heights.forEach((height, index) => (this.#tops[index + 1] = this.topOf(index) + height));
  }

  topOf(index: number): number {
    return this.#tops[index] ?? 0;
  }

  indexAt(y: number): number {
    return Math.max(0, countWhile(this.#tops.length - 1, (index) => this.topOf(index) <= y) - 1);
  }

  /** Gives how far the rows after it have moved. */
  setHeight(index: number, height: number): number {
    const by = height - (this.topOf(index + 1) - this.topOf(index));
    if (by !== 0)
      for (let at = index + 1; at < this.#tops.length; at++) this.#tops[at] = this.topOf(at) + by;
    return by;
  }
}
