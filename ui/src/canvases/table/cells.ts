// Names of columns, and ranges of cells.
import type { Cells, NewBody } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import type { DraftSelector } from "../../state/selection.svelte";

/** Row, then column, from 1. Row 0 and column 0 are the headings, and stand for all of the other. */
export type Cell = [row: number, column: number];

export function columnName(column: number): string {
  return column < 1
    ? ""
    : columnName(Math.floor((column - 1) / 26)) + String.fromCharCode(65 + ((column - 1) % 26));
}

export function cellsBetween(anchor: Cell, focus: Cell, sheet: string | null): Cells {
  const between = (a: number, b: number): [number, number] | undefined =>
    a === 0 ? undefined : [Math.max(1, Math.min(a, b)), Math.max(a, b)];
  return {
    sheet: sheet ?? undefined,
    rows: between(anchor[0], focus[0]),
    columns: between(anchor[1], focus[1]),
  };
}

export function containsCell({ rows, columns }: Cells, [row, column]: Cell): boolean {
  const has = (ends: [number, number] | undefined, at: number) =>
    !ends || (at >= ends[0] && at <= ends[1]);
  return has(rows, row) && has(columns, column);
}

/** Cells that are selected but not annotated yet. */
export class DraftCells implements DraftSelector {
  constructor(readonly cells: Cells) {}

  annotate(canvas: number, bodies: NewBody[]) {
    return call("annotate_cells", { canvas, bodies, cells: this.cells });
  }
}
