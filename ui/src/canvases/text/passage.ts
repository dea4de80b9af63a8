// A passage of a text: where it lies, and one that is selected but not annotated yet.
import type { AnnotationView, NewBody } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import type { DraftSelector } from "../../state/selection.svelte";

/** In UTF-16 units of the whole text, the end excluded. */
export type Span = [start: number, end: number];

/** Null for an annotation that is on no passage, or whose words cannot be found. */
export const spanOf = ({ scope }: AnnotationView) => (scope.kind === "passage" ? scope.span : null);

export const isLostPassage = ({ scope }: AnnotationView) => scope.kind === "passage" && !scope.span;

export class DraftPassage implements DraftSelector {
  constructor(readonly span: Span) {}

  annotate(canvas: number, bodies: NewBody[]) {
    return call("annotate_passage", { canvas, bodies, span: this.span });
  }
}
