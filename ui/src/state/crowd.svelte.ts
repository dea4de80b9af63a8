// A page with too many annotations to fetch at once. Its pane holds those in view and under the
// pointer, and the rest are only outlines.
import type { AnnotationView, CanvasView } from "../kit/api/bindings";
import { call } from "../kit/api/call";
import type { Bounds } from "../kit/geometry/points";
import { PackedOutlines } from "./packedOutlines";
import { saveQueue } from "./saveQueue";
import { session } from "./session.svelte";

/** With no more than this near the view, all of them are held. */
const MOST_IN_VIEW = 600;
/** With more, this many fill the list. */
const FIRST_IN_VIEW = 100;
const MOST_WITHOUT_SHAPE = 500;

/** What a crowd needs of its pane. */
export interface Holder {
  readonly annotations: AnnotationView[];
  isSelected(id: string): boolean;
  /** Takes in annotations that have not changed, and lets go of others. */
  hold(crowd: Crowd, fetched: AnnotationView[], released: string[]): void;
}

export class Crowd {
  /** Of all the page's annotations. */
  count = $state(0);
  /** Every annotation that meets this area is held. */
  heldArea = $state.raw<Bounds | null>(null);
  /** Counts the times that outlines were dropped. */
  drops = $state(0);

  #canvas: number;
  #holder: Holder;
  /** Those that have changed since the outlines were made, and whether they still exist. They stay held. */
  #changed = new Map<number, boolean>();
  #wanted: Record<"view" | "pointer" | "withoutShape", number[]>;
  #lastView: Bounds | null = null;

  private constructor(
    readonly outlines: PackedOutlines,
    canvas: number,
    holder: Holder,
  ) {
    [this.#canvas, this.#holder, this.count] = [canvas, holder, outlines.count];
    const withoutShape = outlines.keysWithoutShape(MOST_WITHOUT_SHAPE);
    this.#wanted = { view: [], pointer: [], withoutShape };
  }

  /** Null for a canvas without a size, which has no outlines. */
  static async fetch({ key, width, height }: CanvasView, holder: Holder): Promise<Crowd | null> {
    if (!width || !height) return null;
    const response = await fetch(`${session.current.server}/outlines/${key}`);
    if (response.status === 404) return null;
    if (!response.ok) throw new Error((await response.text()) || response.statusText);
    const outlines = new PackedOutlines(await response.arrayBuffer(), [width, height]);
    return new Crowd(outlines, key, holder);
  }

  /** Whether the outlines have this annotation as it now is. */
  hasOutlineOf({ key }: AnnotationView): boolean {
    return !this.#changed.has(key);
  }

  noteChanges(changed: AnnotationView[], removedKeys: number[]) {
    const keys = [...changed.map(({ key }) => key), ...removedKeys];
    const unknown = new Set(keys.filter((key) => !this.#changed.has(key)));
    const before = this.outlines.count;
    if (unknown.size > 0) this.outlines.drop(unknown);
    if (this.outlines.count < before) this.drops += 1;
    for (const key of removedKeys) this.#changed.set(key, false);
    for (const { key } of changed) this.#changed.set(key, true);
    this.count = this.outlines.count + [...this.#changed.values()].filter(Boolean).length;
  }

  /** Holds what lies in the view, or the first of it. */
  async view(bounds: Bounds) {
    this.#lastView = bounds;
    const keys = this.outlines.keysIn(bounds, MOST_IN_VIEW + 1);
    const isAll = keys.length <= MOST_IN_VIEW;
    await saveQueue.inOrder(async () => {
      if (this.#lastView !== bounds) return;
      await this.#want("view", isAll ? keys : keys.slice(0, FIRST_IN_VIEW));
      this.heldArea = isAll ? bounds : null;
    });
  }

  /** Holds these for as long as no others are pointed at. Null if they are held already. */
  point(keys: number[]): Promise<void> | null {
    if (this.#missing(keys).length === 0) return null;
    return saveQueue.inOrder(() => this.#want("pointer", keys));
  }

  #missing(keys: number[]): number[] {
    const held = new Set(this.#holder.annotations.map(({ key }) => key));
    return keys.filter((key) => !held.has(key) && !this.#changed.has(key));
  }

  async #want(reason: "view" | "pointer", keys: number[]) {
    this.#wanted[reason] = keys;
    const wanted = new Set(Object.values(this.#wanted).flat());
    const missing = this.#missing([...wanted]);
    const fetched =
      missing.length > 0
        ? await call("annotations_by_key", { canvas: this.#canvas, keys: missing })
        : [];
    const released = this.#holder.annotations.filter(
      (view) =>
        !wanted.has(view.key) && this.hasOutlineOf(view) && !this.#holder.isSelected(view.id),
    );
    this.#holder.hold(
      this,
      fetched,
      released.map(({ id }) => id),
    );
  }
}
