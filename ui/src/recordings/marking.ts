import { annotate } from "../annotations/commands";
import type { TimeRange } from "../api/bindings";
import { player } from "./player.svelte";
import { toMilliseconds } from "./time";

/** How long a shape lasts at first. */
const SHAPE_SECONDS = 2;

export function rangeBetween(a: number, b: number): TimeRange {
  const within = (time: number) =>
    Math.min(toMilliseconds(time), Math.floor((player.duration || Infinity) * 1000) / 1000);
  return { start: within(Math.min(a, b)), end: within(Math.max(a, b)) };
}

export function markOut() {
  if (player.markedIn === null) return;
  annotate(null, rangeBetween(player.markedIn, player.mark));
  player.markedIn = null;
}

/** The time of a shape drawn now: from this frame on. */
export function rangeForShape(): TimeRange {
  player.pause();
  return rangeBetween(player.mark, player.mark + SHAPE_SECONDS);
}
