// Cuts a text into chunks, which are laid out one by one, as they come near the view.
import type { Block, Run } from "../../kit/api/bindings";
import type { Span } from "./passage";

/** A block, or a part of a very long one. */
export interface Part extends Block {
  continued?: boolean;
  continues?: boolean;
}

export interface Chunk {
  parts: Part[];
  span: Span;
}

// Small, since a chunk is laid out and painted within one frame of scrolling.
const CHUNK_LENGTH = 800;
const CHUNK_PARTS = 12;
/** A cut starts a new line, so only a paragraph of several screens is cut. */
const LONGEST_WHOLE = 10_000;
const PART_LENGTH = 2000;
const CUT_WITHIN = 600;
/** Best first: after a line, a sentence, a word, or any letter with all its marks. */
const CUTS = [/\n/, /[.!?]\s+|[。！？]/, /\s+/, /[^\u200d](?![\p{M}\u200d])/u];

/** The first good place to cut `text` after `from`. */
function cutAfter(text: string, from: number): number {
  const ahead = text.slice(from, from + CUT_WITHIN);
  for (const pattern of CUTS) {
    const found = pattern.exec(ahead);
    if (found) return from + found.index + found[0].length;
  }
  return from + ahead.length;
}

function partsOf(block: Block): Part[] {
  if (block.runs.reduce((sum, { text }) => sum + text.length, 0) <= LONGEST_WHOLE) return [block];
  const groups: Run[][] = [];
  let room = 0;
  for (const run of block.runs) {
    for (let from = 0; from < run.text.length;) {
      if (room <= 0) {
        groups.push([]);
        room = PART_LENGTH;
      }
      const to = from + room < run.text.length ? cutAfter(run.text, from + room) : run.text.length;
      const text = run.text.slice(from, to);
      groups.at(-1)?.push({ ...run, start: run.start + from, text, cell: run.cell && from === 0 });
      room -= text.length;
      from = to;
    }
  }
  return groups.map((runs, index) => ({
    kind: block.kind,
    runs,
    continued: index > 0,
    continues: index < groups.length - 1,
  }));
}

export function chunksOf(blocks: Block[]): Chunk[] {
  const chunks: Chunk[] = [];
  let end = 0;
  for (const part of blocks.flatMap(partsOf)) {
    let chunk = chunks.at(-1);
    if (!chunk || end - chunk.span[0] >= CHUNK_LENGTH || chunk.parts.length >= CHUNK_PARTS) {
      chunks.push((chunk = { parts: [], span: [end, end] }));
    }
    const last = part.runs.at(-1);
    if (last) end = last.start + last.text.length;
    chunk.parts.push(part);
    chunk.span[1] = end;
  }
  return chunks;
}
