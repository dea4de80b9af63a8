// The library's tree, flattened into the rows that are unfolded or that match its filter.
import type { LibraryEntry } from "../../kit/api/bindings";
import { TOP, tree } from "../../state/tree.svelte";

export interface Row {
  key: number;
  level: number;
  /** A page has none. */
  entry?: LibraryEntry;
  unfolded?: boolean;
}

/** A file with one page needs no row of its own to unfold. */
const isSingle = ({ sourceKind, pages }: LibraryEntry) =>
  pages === 1 && (sourceKind === "file" || sourceKind === "map" || sourceKind === "placeholder");

export function libraryRows(): Row[] {
  const { entries, children } = tree;
  const rows: Row[] = [];
  function addRows(parent: number, level: number) {
    for (const key of children[parent] ?? []) {
      const entry = entries.get(key);
      if (!entry) rows.push({ key, level });
      else if (isSingle(entry) && children[key]) addRows(key, level);
      else {
        const unfolded = tree.filtered !== "" || tree.unfolded.has(key);
        rows.push({ key, level, entry, unfolded: entry.kind === "search" ? undefined : unfolded });
        if (unfolded) addRows(key, level + 1);
      }
    }
  }
  addRows(TOP, 1);
  return rows;
}
