// What the tags field suggests, and what Enter then means.
import { call } from "../../kit/api/call";
import { folded } from "../../kit/messages/format";

/** A tag in use, or a term of a vocabulary, which has its IRI as `source`. */
export type Suggestion = { tag: string; count?: number; source?: string };

export const MOST_SUGGESTIONS = 6;

export async function suggestionsFor(prefix: string): Promise<Suggestion[]> {
  const [used, terms] = await Promise.all([
    call("tags", { prefix }),
    call("terms", { typed: prefix }),
  ]);
  const plain = used.filter(({ tag }) => !terms.some(({ label }) => label === tag));
  return [
    ...plain.slice(0, terms.length > 0 ? MOST_SUGGESTIONS / 2 : undefined),
    ...terms.map(({ label, iri }) => ({ tag: label, source: iri })),
  ];
}

/** The one suggestion that the typed letters begin, if there is no other. */
export function completionOf(typed: string, known: Suggestion[]): Suggestion | undefined {
  const [only, ...others] = known;
  const begins = typed !== "" && only && folded(only.tag).startsWith(folded(typed));
  return begins && others.length === 0 ? only : undefined;
}
