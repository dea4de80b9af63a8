// Moves and resizes the selection with the arrow keys.
import type { Point } from "../kit/api/bindings";
import { grown, moved, offsetWithin } from "../kit/geometry/transform";
import type { Selection } from "../state/selection.svelte";
import type { Surface } from "./surface";

const LONG_NUDGE = 10;

/** A run of arrow keys is one step to undo. */
export class Nudging {
  #run: { selection: Selection; gesture: string } | null = null;

  endRun() {
    this.#run = null;
  }

  /** `direction` is on the screen. */
  nudge(selection: Selection, surface: Surface, direction: Point, keys: KeyboardEvent) {
    if (this.#run?.selection !== selection) this.#run = { selection, gesture: crypto.randomUUID() };
    const [x, y] = surface.axisFor(direction);
    const step = surface.nudge * (keys.shiftKey ? LONG_NUDGE : 1);
    const by: Point = [x * step, y * step];
    for (const { target, shape } of selection.regions) {
      const next = keys.altKey
        ? grown(shape, by)
        : moved(shape, offsetWithin(shape, by, surface.page));
      selection.setShape({ target, shape: next }, this.#run.gesture);
    }
  }
}
