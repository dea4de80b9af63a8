// Rows of a long list that are fetched only when they come into view, many in one request.
import { SvelteMap } from "svelte/reactivity";

const MOST_KEPT = 4000;

export class FetchedInBatches<Row> {
  #rows = new SvelteMap<number, Row>();
  #asked = new Set<number>();
  #waiting: number[] = [];
  #generation = $state(0);
  #fetch: (keys: number[]) => Promise<[key: number, row: Row][]>;
  #fail: (error: unknown) => void;

  constructor(
    fetch: (keys: number[]) => Promise<[key: number, row: Row][]>,
    fail: (error: unknown) => void,
  ) {
    this.#fetch = fetch;
    this.#fail = fail;
  }

  /** Undefined until it has arrived. Whatever reads it is run again then. */
  get(key: number): Row | undefined {
    void this.#generation;
    if (!this.#asked.has(key)) {
      this.#asked.add(key);
      if (this.#waiting.push(key) === 1) queueMicrotask(() => this.#ask().catch(this.#fail));
    }
    return this.#rows.get(key);
  }

  async #ask() {
    const [keys, generation] = [this.#waiting, this.#generation];
    this.#waiting = [];
    const rows = await this.#fetch(keys);
    if (generation !== this.#generation) return;
    for (const [key, row] of rows) {
      this.#rows.delete(key);
      this.#rows.set(key, row);
    }
    const excess = this.#rows.size - MOST_KEPT;
    for (const key of excess > 0 ? [...this.#rows.keys()].slice(0, excess + MOST_KEPT / 4) : []) {
      this.#rows.delete(key);
      this.#asked.delete(key);
    }
  }

  /** Changes rows that are in hand. `change` gives nothing for those that stay. */
  update(change: (row: Row) => Row | undefined) {
    for (const [key, row] of this.#rows) {
      const changed = change(row);
      if (changed) this.#rows.set(key, changed);
    }
  }

  /** Those in view are fetched again, and stay up meanwhile. */
  refresh() {
    this.#asked.clear();
    this.#generation += 1;
  }

  clear() {
    this.#rows.clear();
    this.refresh();
  }
}
