// The text of a table, fetched in batches as its rows come into view.
import { SvelteMap } from "svelte/reactivity";
import { call } from "../../kit/api/call";
import { notices } from "../../kit/notices/notices.svelte";
import type { Cell } from "./cells";

const BATCH = 200;
const MOST_BATCHES = 50;
const batchOf = (row: number) => Math.floor((row - 1) / BATCH);

export class TableRows {
  #canvas: number;
  #batches = new SvelteMap<string, string[][]>();

  constructor(canvas: number) {
    this.#canvas = canvas;
  }

  textAt(sheet: number, [row, column]: Cell): string | undefined {
    return this.#batches.get(`${sheet} ${batchOf(row)}`)?.[(row - 1) % BATCH]?.[column - 1];
  }

  fetchAround(sheet: number, row: number) {
    const [batches, batch] = [this.#batches, batchOf(row)];
    const key = `${sheet} ${batch}`;
    if (batches.has(key)) return;
    if (batches.size > MOST_BATCHES) batches.delete([...batches.keys()][0] ?? "");
    batches.set(key, []);
    call("table_rows", { canvas: this.#canvas, sheet, first: batch * BATCH, count: BATCH }).then(
      (found) => batches.set(key, found),
      notices.fail,
    );
  }
}
