import type { AnnotationView, Block, Run } from "../api/bindings";
import type { Span } from "./marked.svelte";

export interface Highlight {
  view: AnnotationView;
  span: Span;
}

/** Blocks that are laid out together, or not at all while they are far from view. */
export interface Chunk {
  blocks: Block[];
  span: Span;
}

const CHUNK_LENGTH = 3000;
const CHUNK_BLOCKS = 60;

export function chunksOf(blocks: Block[]): Chunk[] {
  const chunks: Chunk[] = [];
  let end = 0;
  for (const block of blocks) {
    let chunk = chunks.at(-1);
    if (!chunk || end - chunk.span[0] > CHUNK_LENGTH || chunk.blocks.length >= CHUNK_BLOCKS) {
      chunks.push((chunk = { blocks: [], span: [end, end] }));
    }
    const last = block.runs.at(-1);
    if (last) end = last.start + last.text.length;
    chunk.blocks.push(block);
    chunk.span[1] = end;
  }
  return chunks;
}

/** The shortest first, which is the one that colours a stretch and that a click picks. */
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
