// Reads what an annotation is as a passage of a recording: its words, its speaker and its tier.
import type { AnnotationView, Body } from "../../kit/api/bindings";
import { transcriptionOf } from "../../state/describe";

export interface Passage {
  view: AnnotationView;
  start: number;
  end: number;
  speaker: string;
  /** From ELAN or Praat. */
  tier: string;
  /** It glosses or divides another passage, and so would only repeat it in the transcript. */
  isDependent: boolean;
  text: string;
}

const FIELD = "urn:x-postil:field:";

function fieldOf({ bodies }: AnnotationView, label: string): string {
  const isIt = ({ properties }: Body) =>
    properties?.label === label && String(properties["dcterms:type"]).startsWith(FIELD);
  return bodies.find(isIt)?.value ?? "";
}

export const speakerOf = (view: AnnotationView) => fieldOf(view, "Speaker");

export const transcriptionBodyOf = (view: AnnotationView | null) =>
  view?.bodies.find(({ purpose }) => purpose === "transcribing");

/** Each save makes the list anew, and all but one of ten thousand views are the same as before. */
const known = new WeakMap<AnnotationView, Passage>();

/** One that has no end lasts for ever. */
export function passageOf(view: AnnotationView): Passage | undefined {
  if (view.scope.kind !== "time" || view.parent) return undefined;
  let passage = known.get(view);
  if (!passage) {
    const { start, end = Infinity } = view.scope.range;
    const [speaker, body] = [speakerOf(view), transcriptionBodyOf(view)];
    passage = {
      view,
      start,
      end,
      speaker,
      tier: fieldOf(view, "Tier"),
      isDependent: fieldOf(view, "Parent tier") !== "",
      text: body?.format === "text/html" ? transcriptionOf(view) : (body?.value ?? ""),
    };
    known.set(view, passage);
  }
  return passage;
}

/** How many of the items, which are in order, come before the first that fails the test. */
export function countWhile(length: number, holds: (index: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Finds the indexes of the ranges that hold a time, without going through all. They are in order of start. */
export function rangeFinder(ranges: { start: number; end: number }[]): (time: number) => number[] {
  let latest = 0;
  const reach = ranges.map(({ end }) => (latest = Math.max(latest, end)));
  return (time) => {
    const begun = countWhile(ranges.length, (index) => (ranges[index]?.start ?? 0) <= time);
    const found = [];
    for (let index = begun - 1; (reach[index] ?? 0) > time; index--)
      if ((ranges[index]?.end ?? 0) > time) found.push(index);
    return found.reverse();
  };
}
