// Where a table's cells lie, in screen pixels.
import type { SheetSize } from "../../kit/api/bindings";
import { clamp } from "../../kit/geometry/points";
import type { Cell } from "./cells";

export const [ROW, COLUMN, GUTTER] = [26, 150, 64];

export const leftOf = (column: number) => GUTTER + (column - 1) * COLUMN;

/** The numbers of the rows or columns in a range of pixels, and a few more. */
export function visibleNumbers(
  from: number,
  length: number,
  step: number,
  count: number,
): number[] {
  const first = Math.max(1, Math.floor(from / step) - 1);
  return Array.from(
    { length: Math.max(0, Math.min(count - first + 1, Math.ceil(length / step) + 5)) },
    (_, at) => first + at,
  );
}

export function cellUnder({ clientX, clientY }: MouseEvent, grid: Element, size: SheetSize): Cell {
  const { left, top } = grid.getBoundingClientRect();
  const [x, y] = [clientX - left, clientY - top];
  const row = y < ROW ? 0 : Math.floor((y + grid.scrollTop) / ROW);
  const column = x < GUTTER ? 0 : Math.floor((x + grid.scrollLeft - GUTTER) / COLUMN) + 1;
  return [Math.min(row, size.rows), Math.min(column, size.columns)];
}

export function scrollToCell(grid: Element, [row, column]: Cell) {
  const { scrollTop, scrollLeft, clientWidth, clientHeight } = grid;
  if (row > 0) grid.scrollTop = clamp(scrollTop, (row + 3) * ROW - clientHeight, (row - 1) * ROW);
  if (column > 0)
    grid.scrollLeft = clamp(scrollLeft, leftOf(column + 1) - clientWidth, (column - 1) * COLUMN);
}
