// Words of a page's text that are selected, and can become an annotation.
import type { NewBody, WordRange } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import type { DraftSelector } from "../../state/selection.svelte";

export class DraftWords implements DraftSelector {
  constructor(
    readonly ranges: WordRange[],
    readonly quote: string,
  ) {}

  annotate(canvas: number, bodies: NewBody[]) {
    return call("annotate_words", { canvas, ranges: this.ranges, bodies });
  }
}
