// The library as a tree of folders, documents and pages, and what is selected in it.
import { SvelteSet } from "svelte/reactivity";
import type { LibraryEntry, PageEntry } from "../kit/api/bindings";
import { call } from "../kit/api/call";
import { FetchedInBatches } from "../kit/api/fetchedInBatches.svelte";
import { oneAtATime } from "../kit/api/oneAtATime";
import { t } from "../kit/messages/t";
import { notices } from "../kit/notices/notices.svelte";
import { kindOf } from "./canvasKinds";
import { session } from "./session.svelte";

/** The key of the library as a whole. */
export const TOP = 0;

export interface SelectionKeys {
  shiftKey: boolean;
  ctrlKey: boolean;
  metaKey: boolean;
}

class Tree {
  /** Everything that is not a page. */
  entries = $state.raw(new Map<number, LibraryEntry>());
  /** Of the top, and of what is unfolded or found by the filter. */
  children = $state.raw<Partial<Record<number, number[]>>>({});
  annotations = $state.raw<Partial<Record<number, number>>>({});
  unfolded = new SvelteSet<number>();
  filter = $state("");
  /** The filter that `children` answers. */
  filtered = $state("");
  /** Empty while the open page stands for the selection. */
  selected = $state.raw(new Set<number>());
  /** The selected node that the keys move on from. */
  cursor = $state<number | null>(null);
  /** Grows with each change to the library, for whatever else is fetched of it. */
  version = $state(0);
  pages = new FetchedInBatches<PageEntry>(
    async (keys) => (await call("page_entries", { keys })).map((page) => [page.key, page]),
    notices.fail,
  );
  #anchor: number | null = null;

  reset() {
    this.entries = new Map();
    this.children = this.annotations = {};
    this.filter = this.filtered = "";
    this.unfolded.clear();
    this.pages.clear();
    this.select([]);
  }

  /** After folding, unfolding or filtering. */
  reload = oneAtATime(async () => {
    const filter = this.filter.trim();
    const answer = await call("library_tree", { unfolded: [...this.unfolded], filter });
    this.entries = new Map(answer.entries.map((entry) => [entry.key, entry]));
    [this.children, this.filtered] = [answer.children, filter];
  });

  recount = oneAtATime(async () => {
    this.annotations = await call("annotation_counts", {});
  });

  async refresh() {
    await Promise.all([this.reload(), this.recount()]);
    this.pages.refresh();
    this.version += 1;
  }

  async unfold(keys: number[]) {
    const folded = keys.filter((key) => !this.unfolded.has(key));
    for (const key of folded) this.unfolded.add(key);
    if (folded.length > 0) await this.reload();
  }

  /** The names that Postil gave are stored in English, and follow the language here. */
  nameOf(key: number): string {
    if (key === TOP) return session.current.name;
    const entry = this.entries.get(key);
    const page = entry ? undefined : this.pages.get(key);
    const name = entry?.name ?? page?.name ?? "";
    const isWorld = entry?.sourceKind === "map" || kindOf(page?.canvas)?.placeOfShape;
    if (isWorld && name === "World map") return t("action.worldMap");
    const isWaiting = entry?.sourceKind === "placeholder" && name === "Not in this project";
    return isWaiting ? t("library.placeholders") : name;
  }

  /** The folders and documents down to this one. */
  lineage(key: number): LibraryEntry[] {
    const entry = this.entries.get(key);
    return entry ? [...this.lineage(entry.parent), entry] : [];
  }

  pathOf(key: number): string {
    const names = this.lineage(key).map((entry) => this.nameOf(entry.key));
    return names.join(" / ");
  }

  /** The folders and documents, in the order of their paths. */
  containers(): { entry: LibraryEntry; path: string }[] {
    const byName = new Intl.Collator(undefined, { numeric: true });
    return [...this.entries.values()]
      .filter(({ kind }) => kind !== "search")
      .map((entry) => ({ entry, path: this.pathOf(entry.key) }))
      .sort((a, b) => byName.compare(a.path, b.path));
  }

  select(keys: number[]) {
    this.selected = new Set(keys);
    this.cursor = this.#anchor = keys.at(-1) ?? null;
  }

  /**
   * As a click or an arrow key does in a list that shows `order`: Shift selects up to here, and
   * Ctrl adds or takes away. `current` counts as selected while nothing is.
   */
  pick(key: number, order: number[], keys: SelectionKeys, current?: number) {
    const anchor = order.indexOf(this.#anchor ?? current ?? key);
    if (keys.shiftKey && anchor >= 0) {
      const [index, start] = [order.indexOf(key), order[anchor] ?? key];
      this.selected = new Set(order.slice(Math.min(anchor, index), Math.max(anchor, index) + 1));
      [this.cursor, this.#anchor] = [key, start];
    } else if (keys.ctrlKey || keys.metaKey) {
      const all = new Set(this.selected.size > 0 || !current ? this.selected : [current]);
      if (!all.delete(key)) all.add(key);
      this.select([...all]);
    } else this.select([key]);
  }
}

export const tree = new Tree();
