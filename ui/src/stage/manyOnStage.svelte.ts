// A selection of several shapes on the stage: choosing them with a marquee, and dragging them.
// They are painted once, and a drag only slides that painting, so a thousand move as lightly as one.
import type { Point, Shape } from "../kit/api/bindings";
import { boundsOfAll } from "../kit/geometry/outline";
import { type Bounds, distance, minus } from "../kit/geometry/points";
import { offsetWithin } from "../kit/geometry/transform";
import { notices } from "../kit/notices/notices.svelte";
import { isLoose, manyEditsOf } from "../state/manyEdits.svelte";
import type { Pane } from "../state/pane.svelte";
import { PICK_REACH } from "./dragTargets";
import { ShapeLayer } from "./shapeLayer";
import { boxFrom, CLICK_WITHIN, type Pointer } from "./sketch";
import { stageOf } from "./stage.svelte";
import type { Surface } from "./surface";

/** What follows a press, until the pointer is let go. */
export interface Drag {
  move(pointer: Pointer): void;
  /** False if it was no more than a click. */
  release(pointer: Pointer): boolean;
}

export class ManyOnStage {
  readonly shapes: ShapeLayer;
  marquee = $state.raw<Shape | null>(null);
  /** How far the painting has been slid, in the map's pixels. */
  slid = $state.raw<Point | null>(null);

  #pane: Pane;
  #surface: Surface;

  isSliding = $derived(this.slid !== null);
  /** What is locked stays behind in a drag, and so is left out of the painting that slides. */
  drawn = $derived.by(() => {
    const stage = stageOf(this.#pane);
    const views = this.#pane.shapesHidden ? [] : manyEditsOf(this.#pane).views;
    return views
      .filter(
        (view) =>
          view.regions.some(({ during }) => stage.isShowing(during)) &&
          (!this.isSliding || isLoose(view)),
      )
      .map((view) => stage.atPresent(view));
  });

  /** Null if none of them can be moved. */
  #bounds = $derived.by((): Bounds | null => {
    const regions = manyEditsOf(this.#pane)
      .views.filter(isLoose)
      .flatMap(({ regions }) => regions);
    return regions.length > 0 ? boundsOfAll(regions.map(({ shape }) => shape)) : null;
  });

  constructor(pane: Pane, surface: Surface) {
    this.#pane = pane;
    this.#surface = surface;
    this.shapes = new ShapeLayer(surface.map, "amongMany");
  }

  holds(at: Point): boolean {
    return this.shapes.at(at, PICK_REACH * this.#surface.unit).some(isLoose);
  }

  cancel(): boolean {
    const busy = this.marquee !== null || this.slid !== null;
    this.marquee = this.slid = null;
    return busy;
  }

  /** As much of `offset` as keeps them all on the page. */
  #within(offset: Point): Point {
    return this.#bounds ? offsetWithin(this.#bounds, offset, this.#surface.page) : [0, 0];
  }

  /** False if there is nothing to move. */
  move(offset: Point, gesture?: string): boolean {
    const by = this.#within(offset);
    if (by[0] !== 0 || by[1] !== 0) manyEditsOf(this.#pane).move(by, gesture);
    return this.#bounds !== null;
  }

  beginMove(start: Point): Drag {
    return {
      move: ({ at }) => {
        const [x, y] = this.#surface.offsetToScreen(this.#within(minus(at, start)));
        this.slid = [Math.round(this.#surface.map.mirrored ? -x : x), Math.round(y)];
      },
      release: ({ at }) => this.cancel() && this.move(minus(at, start)),
    };
  }

  /** It adds to what is selected already. */
  beginMarquee(start: Point): Drag {
    const areaTo = (pointer: Pointer): Shape => ({
      type: "RECTANGLE",
      geometry: boxFrom(start, { ...pointer, constrained: false }, pointer.tilt),
    });
    return {
      move: (pointer) => (this.marquee = areaTo(pointer)),
      release: (pointer) => {
        this.cancel();
        if (distance(start, pointer.at) < CLICK_WITHIN * pointer.unit) return false;
        stageOf(this.#pane)
          .selectInside(areaTo(pointer), this.#pane.selectedIds)
          .catch(notices.fail);
        return true;
      },
    };
  }
}
