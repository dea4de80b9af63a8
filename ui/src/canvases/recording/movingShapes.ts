// Stores the key frames of a shape on a video, as it is moved or given new times.
import type { AnnotationView, Edit } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import { rangeOf } from "../../kit/time/time";
import type { OwnWrite } from "../../state/canvasKinds";
import type { Pane } from "../../state/pane.svelte";
import { saveQueue } from "../../state/saveQueue";
import type { Selection } from "../../state/selection.svelte";
import { isSameTime, type KeyFrame, keyFramesOf, retimed, shapeAt, withFrame } from "./keyFrames";
import { playerOf } from "./player.svelte";

/** One frame makes a still shape, which lasts over `still`. */
function store(
  canvas: number,
  { id }: AnnotationView,
  frames: KeyFrame[],
  gesture: string | null,
  still = { start: frames[0]?.time ?? 0, end: frames[0]?.time },
) {
  if (frames.length > 1) return call("set_key_frames", { canvas, id, frames, gesture });
  const only = frames.map(({ shape }) => ({ time: still.start, shape }));
  return call("set_key_frames", { canvas, id, frames: only, until: still.end, gesture });
}

/** Changing a moving shape makes a key frame of the frame on screen. */
export function writeOfMovingShape(pane: Pane, edit: Edit): OwnWrite {
  const { frameStart: time, duration } = playerOf(pane);
  return {
    name: String(time),
    run(canvas, view, gesture) {
      const frames = keyFramesOf(view);
      if (frames.length === 0) return undefined;
      if (edit.op === "setShape")
        return store(canvas, view, withFrame(frames, { time, shape: edit.shape }), gesture);
      if (edit.op !== "setTime" || !edit.range) return undefined;
      const { start, end = duration } = edit.range;
      // An end before the start is refused, in the same words as for any other range.
      if (end < start) return undefined;
      return store(canvas, view, retimed(frames, { start, end }), gesture);
    },
  };
}

/** The selection, if it is one shape on a video and may be changed. */
export function movableIn({ canvas, selection }: Pane) {
  const isOneShape = selection?.regions.length === 1 && selection.range && !selection.isFixed;
  return canvas?.kind === "video" && isOneShape ? selection : null;
}

export function isOnKeyFrame(pane: Pane): boolean {
  const [view, { frameStart }] = [movableIn(pane)?.view, playerOf(pane)];
  return (view ? keyFramesOf(view) : []).some(({ time }) => isSameTime(time, frameStart));
}

function change(
  pane: Pane,
  selection: Selection,
  write: (view: AnnotationView, now: number) => Promise<AnnotationView> | undefined,
) {
  const player = playerOf(pane);
  player.pause();
  const now = player.frameStart;
  return saveQueue.run(async () => {
    const stored = selection.view && (await write(selection.view, now));
    if (stored) pane.accept(selection.canvas, stored);
  });
}

export function addKeyFrame(pane: Pane, selection: Selection) {
  return change(pane, selection, (view, time) => {
    const [region] = view.regions;
    if (!region) return undefined;
    const { start = 0, end = playerOf(pane).duration } = region.during ?? {};
    const stored = keyFramesOf(view);
    const still = [...new Set([start, end])].map((time) => ({ time, shape: region.shape }));
    const frames = stored.length > 0 ? stored : still;
    const shape = shapeAt(frames, time) ?? region.shape;
    return store(selection.canvas, view, withFrame(frames, { time, shape }), null);
  });
}

export function removeKeyFrame(pane: Pane, selection: Selection) {
  return change(pane, selection, (view, now) => {
    const frames = keyFramesOf(view).filter(({ time }) => !isSameTime(time, now));
    const { start = 0, end } = rangeOf(view) ?? {};
    return frames[0] && store(selection.canvas, view, frames, null, { start, end });
  });
}
