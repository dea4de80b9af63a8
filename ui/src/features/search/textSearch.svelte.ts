// The lines of pages' text that the query finds, and the stepping from one to the next.
import type { Citation, TextCursor, TextHit } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import { FetchedInBatches } from "../../kit/api/fetchedInBatches.svelte";
import { oneAtATime } from "../../kit/api/oneAtATime";
import { notices } from "../../kit/notices/notices.svelte";
import { handlerOf } from "../../state/extensions";
import type { Pane } from "../../state/pane.svelte";
import { projectSearch } from "./projectSearch.svelte";

const PAGE_SIZE = 60;

class TextSearch {
  tolerant = $state(false);
  hits = $state.raw<TextHit[]>([]);
  active = $state(0);
  /** How many pages were not searched, because their text has not been fetched. */
  unread = $state(0);
  /** A hit has been opened, and Enter goes to the next. */
  isStepping = $state(false);
  citations = new FetchedInBatches<Citation>(async (canvases) => {
    const all = await call("cite_canvases", { canvases });
    return all.map((citation, index) => [canvases[index] ?? 0, citation]);
  }, notices.fail);
  #next = $state.raw<TextCursor | null>(null);
  #showing = Promise.resolve();
  #answered = { query: "", tolerant: false };

  get hasMore(): boolean {
    return this.#next !== null;
  }

  search = oneAtATime(async () => {
    const asked = { query: projectSearch.query, tolerant: this.tolerant };
    if (!asked.query.trim()) return this.reset();
    this.citations.refresh();
    const isSame =
      asked.query === this.#answered.query && asked.tolerant === this.#answered.tolerant;
    // Coming back to the same search fetches as far as the hit that was open.
    const limit = PAGE_SIZE + (isSame ? this.active : 0);
    const { hits, next, unread } = await call("search_text", { ...asked, limit });
    this.active = isSame ? Math.max(0, Math.min(this.active, hits.length - 1)) : 0;
    this.isStepping &&= isSame && hits.length > 0;
    [this.hits, this.#next, this.unread, this.#answered] = [hits, next, unread, asked];
  });

  searchOn = oneAtATime(async () => {
    const [before, from] = [this.hits, this.#next];
    if (!from) return;
    const { hits, next } = await call("search_text", { ...this.#answered, from, limit: PAGE_SIZE });
    if (before === this.hits) [this.hits, this.#next] = [[...before, ...hits], next];
  });

  async open(pane: Pane, index: number) {
    this.active = index;
    this.isStepping = true;
    const hit = this.hits[index];
    // One page opens at a time, and with Enter held down those in between are passed over.
    const show = async () => {
      if (hit && index === this.active) await handlerOf("showWords")(pane, hit);
    };
    await (this.#showing = this.#showing.then(show, show));
  }

  /** After the last hit comes the first. */
  async step(pane: Pane, step: 1 | -1) {
    if (this.active + step === this.hits.length) await this.searchOn();
    const count = this.hits.length;
    if (count > 0) await this.open(pane, (this.active + step + count) % count);
  }

  reset() {
    this.hits = [];
    this.citations.clear();
    this.#next = null;
    this.active = this.unread = 0;
    this.isStepping = false;
  }
}

export const textSearch = new TextSearch();
