// A georeference while it is being made: its pairs of points, the pair that is half made, and undo.
import type { ControlPoint, Method, Point } from "../../../kit/api/bindings";

export interface Pair extends ControlPoint {
  /** A pair that is switched off is kept, and has no say in the fit. */
  isUsed: boolean;
}

export interface DraftContent {
  pairs: Pair[];
  method: Method;
  /** What the pairs are fitted in. Null for Web Mercator. */
  projection: string | null;
  /** The outline of the map on its sheet. With no corners, the whole sheet is map. */
  mask: Point[];
}

export const pairsOf = (used: ControlPoint[], unused: ControlPoint[]): Pair[] => [
  ...used.map(({ pixel, place }) => ({ pixel, place, isUsed: true })),
  ...unused.map(({ pixel, place }) => ({ pixel, place, isUsed: false })),
];

export const pointsOf = (pairs: Pair[], used: boolean): ControlPoint[] =>
  pairs.filter(({ isUsed }) => isUsed === used).map(({ pixel, place }) => ({ pixel, place }));

/** The same for two drafts that would be saved alike. Saving puts the unused pairs last. */
export const fingerprint = ({ pairs, method, projection, mask }: DraftContent) =>
  JSON.stringify([pointsOf(pairs, true), pointsOf(pairs, false), method, projection, mask]);

export class Draft {
  /** What the project has. */
  saved: DraftContent;
  content: DraftContent;
  pending = $state.raw<Partial<ControlPoint>>({});
  #past = $state.raw<DraftContent[]>([]);
  #future = $state.raw<DraftContent[]>([]);
  #keep: (unsaved: DraftContent | null) => void;

  /** `unsaved` is from an earlier time. `keep` is told of every change, so that none is lost. */
  constructor(
    saved: DraftContent,
    unsaved: DraftContent | null,
    keep: (unsaved: DraftContent | null) => void,
  ) {
    this.saved = $state.raw(saved);
    this.content = $state.raw(unsaved ?? saved);
    this.#keep = keep;
    if (this.isUnsaved) this.#past = [saved];
  }

  get isUnsaved(): boolean {
    return fingerprint(this.content) !== fingerprint(this.saved);
  }

  get isHalfMade(): boolean {
    return Boolean(this.pending.pixel ?? this.pending.place);
  }

  can(direction: "undo" | "redo"): boolean {
    return direction === "redo"
      ? this.#future.length > 0
      : this.#past.length > 0 || this.isHalfMade;
  }

  #show(content: DraftContent) {
    this.content = content;
    this.#keep(this.isUnsaved ? content : null);
  }

  change(part: Partial<DraftContent>) {
    [this.#past, this.#future] = [[...this.#past, this.content], []];
    this.#show({ ...this.content, ...part });
  }

  step(direction: "undo" | "redo") {
    if (direction === "undo" && this.dropHalf()) return;
    const next = (direction === "undo" ? this.#past : this.#future).at(-1);
    if (!next) return;
    [this.#past, this.#future] =
      direction === "undo"
        ? [this.#past.slice(0, -1), [...this.#future, this.content]]
        : [[...this.#past, this.content], this.#future.slice(0, -1)];
    this.#show(next);
  }

  /** False if no pair was half made. */
  dropHalf(): boolean {
    const was = this.isHalfMade;
    this.pending = {};
    return was;
  }

  add(half: Partial<ControlPoint>) {
    const { pixel, place } = { ...this.pending, ...half };
    this.pending = pixel && place ? {} : { pixel, place };
    if (pixel && place)
      this.change({ pairs: [...this.content.pairs, { pixel, place, isUsed: true }] });
  }

  /** The index after the last is that of the half-made pair. */
  edit(index: number, part: Partial<Pair>) {
    const { pairs } = this.content;
    const pair = pairs[index];
    if (pair) this.change({ pairs: pairs.with(index, { ...pair, ...part }) });
    else this.add(part);
  }

  remove(index: number) {
    this.change({ pairs: this.content.pairs.toSpliced(index, 1) });
  }

  markSaved(saved: DraftContent) {
    this.saved = saved;
    this.#show(this.content);
  }
}
