// The query and its hits. They outlive the dialog, so that one can come back for the next hit.
import type { DescriptionHit, Finding } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";

const PAGE_SIZE = 60;
const MOST_SORTED = 20_000;
const DESCRIPTIONS_SHOWN = 500;

class ProjectSearch {
  query = $state("");
  view = $state<"list" | "gallery" | "rows">("list");
  active = $state(0);
  /** Null until the first answer. */
  hits = $state.raw<Finding[] | null>(null);
  described = $state.raw<DescriptionHit[]>([]);
  #next = $state<number | null>(null);
  #answered = "";
  #asking: Promise<void> | null = null;

  get hasMore(): boolean {
    return this.#next !== null;
  }

  get canFetchMore(): boolean {
    return this.hasMore && (this.hits?.length ?? 0) < MOST_SORTED;
  }

  /** As many as a table can sort. */
  async fetchAll() {
    while (this.canFetchMore) await (this.#asking ??= this.#ask(true, MOST_SORTED / 10));
  }

  /** One request at a time: keys typed meanwhile are answered together by the next. */
  async search(more = false) {
    if (!more || this.hasMore) await (this.#asking ??= this.#ask(more));
  }

  async #ask(more: boolean, size = PAGE_SIZE) {
    const { query } = this;
    try {
      // Coming back to the same search fetches as far as the hit that was open.
      const limit = size + (!more && query === this.#answered ? this.active : 0);
      const [{ hits, next }, described] = await Promise.all([
        call("search", { query, limit, before: more ? this.#next : null }),
        more ? this.described : call("search_descriptions", { query, limit: DESCRIPTIONS_SHOWN }),
      ]);
      this.described = described;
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
    this.described = [];
    this.active = 0;
  }
}

export const projectSearch = new ProjectSearch();
