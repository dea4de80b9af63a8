// A shape on a video that moves: where it is between its key frames, and how edits change those.
import type { AnnotationView, Point, Region, Shape, TimeRange } from "../../kit/api/bindings";
import { boundsOf } from "../../kit/geometry/outline";
import { tidy } from "../../kit/geometry/points";
import { moved, stretched } from "../../kit/geometry/transform";
import { hasKeyFrames, toMilliseconds } from "../../kit/time/time";

export interface KeyFrame {
  time: number;
  shape: Shape;
}

export const isSameTime = (a: number, b: number) => Math.abs(a - b) < 0.0015;

/** Empty for a shape that keeps still. */
export function keyFramesOf({ regions }: AnnotationView): KeyFrame[] {
  if (!hasKeyFrames(regions)) return [];
  return regions.map(({ shape, during }) => ({ time: during?.start ?? 0, shape }));
}

/** Each number of `from` taken a share of the way to its like in `to`. */
function blended<Value>(from: Value, to: unknown, share: number): Value;
function blended(from: unknown, to: unknown, share: number): unknown {
  if (typeof from === "number" && typeof to === "number") return from + (to - from) * share;
  if (Array.isArray(from) && Array.isArray(to) && from.length === to.length)
    return from.map((item, index) => blended(item, to[index], share));
  if (!isRecord(from) || !isRecord(to)) return from;
  const parts = Object.entries(from).map(([name, part]) => [name, blended(part, to[name], share)]);
  return Object.fromEntries(parts);
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** A shape without its numbers. */
const buildOf = (shape: Shape) =>
  JSON.stringify(shape, (_, value: unknown) => (typeof value === "number" ? 0 : value));

export function between(from: Shape, to: Shape, share: number): Shape {
  if (from.type === "RECTANGLE" && to.type === "RECTANGLE") {
    const [before, after] = [from.geometry.rot ?? 0, to.geometry.rot ?? 0];
    // The shorter way round.
    const turn = Math.atan2(Math.sin(after - before), Math.cos(after - before));
    const geometry = blended(from.geometry, to.geometry, share);
    return {
      ...from,
      geometry: before || after ? { ...geometry, rot: before + turn * share } : geometry,
    };
  }
  if (buildOf(from) === buildOf(to)) return blended(from, to, share);
  const [left, top, right, bottom] = boundsOf(from);
  const box = blended(boundsOf(from), boundsOf(to), share);
  const factor = (now: number, was: number) => (was > 0 ? now / was : 1);
  const scale: Point = [
    factor(box[2] - box[0], right - left),
    factor(box[3] - box[1], bottom - top),
  ];
  return moved(stretched(from, [left, top], scale), [tidy(box[0] - left), tidy(box[1] - top)]);
}

const indexAt = (frames: KeyFrame[], time: number) =>
  Math.max(
    0,
    frames.findLastIndex((frame) => frame.time < time || isSameTime(frame.time, time)),
  );

/** Before the first frame and after the last, it rests there. */
export function shapeAt(frames: KeyFrame[], time: number): Shape | undefined {
  const index = indexAt(frames, time);
  const [from, to] = [frames[index], frames[index + 1]];
  if (!from || !to || time < from.time || isSameTime(from.time, time)) return from?.shape;
  return between(from.shape, to.shape, (time - from.time) / (to.time - from.time));
}

/** The regions to draw at a time: for a moving shape, just one. */
export function regionsAt(view: AnnotationView, time: number): Region[] {
  const frames = keyFramesOf(view);
  const [region, shape] = [view.regions[indexAt(frames, time)], shapeAt(frames, time)];
  return region && shape ? [{ ...region, target: 0, shape }] : view.regions;
}

/** A last frame that only held the shape still goes on holding it, in its new place. */
export function withFrame(frames: KeyFrame[], added: KeyFrame): KeyFrame[] {
  const before = frames.filter(({ time }) => time < added.time && !isSameTime(time, added.time));
  const after = frames.filter(({ time }) => time > added.time && !isSameTime(time, added.time));
  const [held, last] = frames.slice(-2).map(({ shape }) => JSON.stringify(shape));
  const follows = after.length === 1 && held === last && before.length > 0;
  return [...before, added, ...after.map((one) => (follows ? { ...added, time: one.time } : one))];
}

/** A range of the same length moves all the frames. Any other cuts the movement short, or holds its ends. */
export function retimed(frames: KeyFrame[], { start, end }: Required<TimeRange>): KeyFrame[] {
  const [first = 0, last = 0] = [frames[0]?.time, frames.at(-1)?.time];
  if (isSameTime(end - start, last - first))
    return frames.map(({ time, shape }) => ({ time: toMilliseconds(time + start - first), shape }));
  const inside = frames.map(({ time }) => time).filter((time) => time > start && time < end);
  return [...new Set([start, ...inside, end])].flatMap((time) => {
    const shape = shapeAt(frames, time);
    return shape ? { time, shape } : [];
  });
}
