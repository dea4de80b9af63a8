// Orders annotations so that replies follow what they answer.
import type { AnnotationView } from "../kit/api/bindings";

/** In the order of `rank`, each followed by its replies. A reply whose parent is gone stands by itself. */
export function threaded(
  byId: Map<string, AnnotationView>,
  rank: (view: AnnotationView) => number,
): AnnotationView[] {
  const all = [...byId.values()].sort((a, b) => rank(a) - rank(b) || a.key - b.key);
  const replies = new Map<string, AnnotationView[]>();
  const roots = all.filter((view) => {
    if (!view.parent || !byId.has(view.parent)) return true;
    if (!replies.get(view.parent)?.push(view)) replies.set(view.parent, [view]);
    return false;
  });
  if (replies.size === 0) return all;
  const ordered = new Set<AnnotationView>();
  const pending = roots.reverse();
  for (let view = pending.pop(); view; view = pending.pop()) {
    ordered.add(view);
    pending.push(...(replies.get(view.id) ?? []).reverse());
  }
  // Imported records can answer one another in a ring, which no root leads to.
  return [...new Set([...ordered, ...all])];
}
