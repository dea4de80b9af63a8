import type { Cells } from "../api/bindings";

/** In UTF-16 units of the whole text, the end excluded. */
export type Span = [start: number, end: number];
export type Mark = { span: Span } | { cells: Cells };

/** The words or cells that the person has picked out, and has not yet annotated. */
class Marked {
  current = $state.raw<Mark | null>(null);
}

export const marked = new Marked();
