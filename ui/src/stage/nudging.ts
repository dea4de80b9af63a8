// Moves and resizes the selection with the arrow keys.
import type { Point } from "../kit/api/bindings";
import { grown, moved, offsetWithin } from "../kit/geometry/transform";
import type { Selection } from "../state/selection.svelte";
import type { ManyOnStage } from "./manyOnStage.svelte";
import type { Surface } from "./surface";

const LONG_NUDGE = 10;

/** `direction` is on the screen. */
function stepFor(surface: Surface, direction: Point, { shiftKey }: KeyboardEvent): Point {
  const [x, y] = surface.axisFor(direction);
  const step = surface.nudge * (shiftKey ? LONG_NUDGE : 1);
  return [x * step, y * step];
}

/** A run of arrow keys on the same selection is one step to undo. */
export class Nudging {
  #run: { subject: Selection | string; gesture: string } | null = null;

  endRun() {
    this.#run = null;
  }

  #gestureFor(subject: Selection | string): string {
    if (this.#run?.subject !== subject) this.#run = { subject, gesture: crypto.randomUUID() };
    return this.#run.gesture;
  }

  nudge(selection: Selection, surface: Surface, direction: Point, keys: KeyboardEvent) {
    const by = stepFor(surface, direction, keys);
    for (const { target, shape } of selection.regions) {
      const next = keys.altKey
        ? grown(shape, by)
        : moved(shape, offsetWithin(shape, by, surface.page));
      selection.setShape({ target, shape: next }, this.#gestureFor(selection));
    }
  }

  /** False if none of them can be moved. */
  nudgeMany(
    many: ManyOnStage,
    ids: string[],
    surface: Surface,
    direction: Point,
    keys: KeyboardEvent,
  ) {
    return many.move(stepFor(surface, direction, keys), this.#gestureFor(ids.join()));
  }
}
