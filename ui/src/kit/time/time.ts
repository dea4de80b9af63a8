// Arithmetic on times in a recording, in seconds.
import type { AnnotationView, Region, TimeRange } from "../api/bindings";
import { t } from "../messages/t";

/** Times are kept to the millisecond, so two that differ by less are the same. */
const SLACK = 0.0006;
export const toMilliseconds = (seconds: number) => Math.round(seconds * 1000) / 1000;

/** "1:02:03.450"; the hours are left out if there are none. */
export function formatTime(seconds: number, decimals = 3): string {
  const parts = Math.round(seconds * 10 ** decimals);
  const whole = Math.floor(parts / 10 ** decimals);
  const two = (value: number) => String(value).padStart(2, "0");
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  const clock = `${hours > 0 ? `${hours}:${two(minutes)}` : minutes}:${two(whole % 60)}`;
  return decimals > 0
    ? `${clock}.${String(parts % 10 ** decimals).padStart(decimals, "0")}`
    : clock;
}

/** Reads "83.5", "1:23,5" or "0:01:23.500". Null for anything else. */
export function parseTime(text: string): number | null {
  const typed = text.trim().replace(",", ".");
  if (!/^(\d+:){0,2}\d+(\.\d+)?$/.test(typed)) return null;
  return toMilliseconds(typed.split(":").reduce((total, part) => total * 60 + Number(part), 0));
}

export function rangeLabel({ start, end }: TimeRange, decimals = 1): string {
  const from = formatTime(start, decimals);
  if (end === undefined) return t("scope.from", { start: from });
  return end === start ? from : t("scope.time", { start: from, end: formatTime(end, decimals) });
}

/** The key frames of a moving shape follow on in time, and the last is an instant. */
export function hasKeyFrames(regions: Region[]): boolean {
  if (regions.length < 2) return false;
  return regions.every(({ during }, index) => {
    const next = index + 1 < regions.length ? regions[index + 1]?.during : during;
    if (during?.end === undefined || !next) return false;
    return (
      Math.abs(during.end - next.start) < SLACK && (next === during || next.start > during.start)
    );
  });
}

export function rangeOf({ scope, regions }: AnnotationView): TimeRange | undefined {
  if (scope.kind === "time") return scope.range;
  const first = regions.find(({ during }) => during)?.during;
  return first && hasKeyFrames(regions) ? { ...first, end: regions.at(-1)?.during?.end } : first;
}

/** The index of the frame on screen at a time, given when each is first shown. */
export function frameAt(frames: number[], time: number): number {
  let [low, high] = [0, frames.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if ((frames[middle] ?? 0) <= time + SLACK) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Whether a range covers the moment that lasts from `from` until `until`: a frame, on a video. */
export function covers({ start, end = Infinity }: TimeRange, from: number, until: number): boolean {
  return start < until - SLACK && (end > from + SLACK || start >= from - SLACK);
}

/** For each range, in order of start, the first lane in which it meets no other. */
export function lanesFor(ranges: { start: number; end: number }[]): number[] {
  const freeFrom: number[] = [];
  return ranges.map(({ start, end }) => {
    const free = freeFrom.findIndex((from) => from <= start);
    const lane = free < 0 ? freeFrom.length : free;
    freeFrom[lane] = end;
    return lane;
  });
}
