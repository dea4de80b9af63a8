// Finds which annotations cover which parts of a text.
import type { AnnotationView, Run } from "../../kit/api/bindings";
import type { Span } from "./passage";

export interface Highlight {
  view: AnnotationView;
  span: Span;
}

/** The shortest first, which is the one that colours the words and that a click picks. */
export function highlightsOf(views: AnnotationView[]): Highlight[] {
  const length = ({ span }: Highlight) => span[1] - span[0];
  return views
    .flatMap((view) =>
      view.scope.kind === "passage" && view.scope.span ? [{ view, span: view.scope.span }] : [],
    )
    .sort((a, b) => length(a) - length(b));
}

export const within = (highlights: Highlight[], [start, end]: Span) =>
  highlights.filter(({ span }) => span[0] < end && span[1] > start);

/** A run cut wherever a highlight starts or ends, each piece with those that cover it. */
export function piecesOf({ start, text }: Run, highlights: Highlight[]) {
  const end = start + text.length;
  const here = within(highlights, [start, end]);
  const cuts = [...new Set([start, ...here.flatMap(({ span }) => span)])]
    .filter((at) => at >= start && at < end)
    .sort((a, b) => a - b);
  return cuts.map((from, index) => {
    const to = cuts[index + 1] ?? end;
    return {
      start: from,
      text: text.slice(from - start, to - start),
      covering: within(here, [from, to]),
    };
  });
}
