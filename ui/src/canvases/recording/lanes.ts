// Lays a recording's annotations out in lanes: one for each speaker or tier, and more where they overlap.
import type { AnnotationView } from "../../kit/api/bindings";
import { lanesFor, rangeOf } from "../../kit/time/time";
import { passageOf } from "./passages";

export const BAR_HEIGHT = 20;
const ROW_HEIGHT = 23;
const NAME_HEIGHT = 16;
const MARGIN = 4;

export interface Bar {
  view: AnnotationView;
  start: number;
  end: number;
  speaker: string;
  top: number;
}

/**
 * The speakers come first, in their order, and what has no name last. An instant is given `room`
 * seconds, and nothing else is, so that passages that follow on share a row.
 */
export function layOut(
  views: AnnotationView[],
  speakers: string[],
  duration: number,
  room: number,
) {
  const byName = new Map<string, Bar[]>(speakers.map((name) => [name, []]));
  for (const view of views) {
    const [range, passage] = [rangeOf(view), passageOf(view)];
    if (!range) continue;
    const { tier, speaker = "" } = passage ?? {};
    const lane = tier || speaker;
    const bar = { view, start: range.start, end: range.end ?? duration, speaker, top: 0 };
    if (!byName.get(lane)?.push(bar)) byName.set(lane, [bar]);
  }
  const groups = [...byName].filter(([, bars]) => bars.length > 0);
  groups.sort(([a], [b]) => Number(a === "") - Number(b === ""));

  let height = MARGIN;
  const names: { name: string; top: number }[] = [];
  for (const [name, bars] of groups) {
    if (name) {
      names.push({ name, top: height - 2 });
      height += NAME_HEIGHT - 2;
    }
    bars.sort((a, b) => a.start - b.start);
    const rows = lanesFor(
      bars.map(({ start, end }) => ({ start, end: end > start ? end : start + room })),
    );
    bars.forEach((bar, index) => (bar.top = height + (rows[index] ?? 0) * ROW_HEIGHT));
    height += ROW_HEIGHT * (1 + rows.reduce((most, row) => Math.max(most, row), 0));
  }
  const bars = groups.flatMap(([, bars]) => bars);
  return { bars, names, height: Math.max(height, MARGIN + ROW_HEIGHT) + 1 };
}

/** For more bars than could be elements. No pixel is painted twice. */
export function paintBars(
  canvas: HTMLCanvasElement,
  bars: Bar[],
  xOf: (time: number) => number,
  colourOf: (bar: Bar) => string,
) {
  const context = canvas.getContext("2d", { willReadFrequently: true });
  if (!context) return;
  context.clearRect(0, 0, canvas.width, canvas.height);
  const paintedTo = new Map<number, number>();
  for (const bar of bars) {
    const left = Math.max(Math.round(xOf(bar.start)), paintedTo.get(bar.top) ?? 0);
    const right = Math.max(Math.round(xOf(bar.end)), Math.round(xOf(bar.start)) + 1);
    if (right <= left) continue;
    context.fillStyle = colourOf(bar);
    context.fillRect(left, bar.top, right - left > 3 ? right - left - 1 : right - left, BAR_HEIGHT);
    paintedTo.set(bar.top, right);
  }
}
