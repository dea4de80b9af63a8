// The query and its hits. They outlive the dialog, so that one can come back for the next hit.
import type { Hit } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";

const PAGE_SIZE = 60;

class ProjectSearch {
  query = $state("");
  gallery = $state(false);
  active = $state(0);
  /** Null until the first answer. */
  hits = $state.raw<Hit[] | null>(null);
  #next = $state<number | null>(null);
  #answered = "";
  #asking: Promise<void> | null = null;

  get hasMore(): boolean {
    return this.#next !== null;
  }

  /** One request at a time: keys typed meanwhile are answered together by the next. */
  async search(more = false) {
    if (!more || this.hasMore) await (this.#asking ??= this.#ask(more));
  }

  async #ask(more: boolean) {
    const { query } = this;
    try {
      // Coming back to the same search fetches as far as the hit that was open.
      const limit = PAGE_SIZE + (!more && query === this.#answered ? this.active : 0);
      const { hits, next } = await call("search", {
        query,
        limit,
        before: more ? this.#next : null,
      });
      if (query !== this.#answered) this.active = 0;
      this.hits = more ? [...(this.hits ?? []), ...hits] : hits;
      this.#next = next;
      this.#answered = query;
    } finally {
      this.#asking = null;
    }
    if (query !== this.query) await this.search();
  }

  reset() {
    this.query = "";
    this.hits = this.#next = null;
    this.active = 0;
  }
}

export const projectSearch = new ProjectSearch();
