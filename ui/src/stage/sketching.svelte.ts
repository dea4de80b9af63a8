// The shape that is being drawn on a stage, from the first press until it is handed on.
import type { Point, Shape } from "../kit/api/bindings";
import { inside } from "../kit/geometry/points";
import { notices } from "../kit/notices/notices.svelte";
import { annotate } from "../state/annotating";
import type { Pane } from "../state/pane.svelte";
import { pictureLayersOf } from "./pictureLayers.svelte";
import type { Pointer, Sketch, SketchContext, SketchOutcome } from "./sketch";
import { type Stage, stageOf } from "./stage.svelte";
import type { Surface } from "./surface";
import type { Tool } from "./tool";

/** In screen pixels. */
const DEFAULT_SHAPE_SIZE = 100;

export class Sketching {
  /** A shape that has been finished, and waits for pixels. */
  awaited = $state.raw<Promise<Shape> | null>(null);

  #pane: Pane;
  #stage: Stage;
  #surface: Surface;
  #sketch: Sketch | null = null;
  #pointer: Pointer | null = null;

  constructor(pane: Pane, surface: Surface) {
    this.#pane = pane;
    this.#stage = stageOf(pane);
    this.#surface = surface;
  }

  get isBegun(): boolean {
    return this.#sketch !== null;
  }

  get corners(): Point[] {
    return this.#sketch?.corners ?? [];
  }

  #context(): SketchContext {
    const { tiles } = pictureLayersOf(this.#pane);
    const { page } = this.#surface;
    return {
      page,
      finestUnit: tiles.finestUnit,
      pixelsAround: (centre, unit) => tiles.pixelsAround(centre, unit, page),
      offsetToScreen: (offset) => this.#surface.offsetToScreen(offset),
      redraw: () => this.#pointer && this.move(this.#pointer),
    };
  }

  /** False if there was nothing to drop. */
  cancel(): boolean {
    const busy = this.#sketch !== null || this.awaited !== null;
    this.#sketch = this.#stage.sketched = this.#pointer = this.awaited = null;
    return busy;
  }

  press(tool: Tool, { at }: Pointer) {
    if (!this.awaited) this.#sketch ??= tool.beginSketch(at, this.#context());
  }

  move(pointer: Pointer) {
    this.#pointer = pointer;
    if (this.#sketch) this.#stage.sketched = this.#sketch.move(pointer);
  }

  /** False if it was only a click, which drew nothing. */
  release(pointer: Pointer): boolean {
    const outcome = this.#sketch?.release(pointer) ?? "click";
    if (outcome === "more") this.move(pointer);
    this.#end(outcome);
    return outcome !== "click";
  }

  #end(outcome: SketchOutcome) {
    if (outcome === "more") return;
    if (outcome instanceof Promise) return void this.#await(outcome);
    this.cancel();
    if (outcome === "click") return;
    const request = this.#stage.areaRequest;
    if (!request) return annotate(this.#pane, outcome);
    this.#stage.chooseTool(null);
    (async () => request.receive(outcome))().catch(notices.fail);
  }

  async #await(awaited: Promise<Shape>) {
    [this.#sketch, this.awaited] = [null, awaited];
    const shape = await awaited.catch(notices.fail);
    if (this.awaited === awaited) this.#end(shape ?? "click");
  }

  /** The middle of the view stands in for the pointer. */
  get middle(): Pointer {
    const { viewpoint, unit, tilt, page } = this.#surface;
    return { at: inside(viewpoint.centre, page), unit, tilt, constrained: false };
  }

  clickInMiddle(tool: Tool) {
    this.press(tool, this.middle);
    if (this.#sketch) this.release(this.middle);
  }

  /** Finishes what is begun, or places the tool's own shape in the middle of the view. */
  enter(tool: Tool) {
    if (this.#sketch) return this.#end(this.#sketch.finish?.() ?? "more");
    if (!tool.defaultShape) return this.clickInMiddle(tool);
    const { viewpoint, unit, page } = this.#surface;
    const size = Math.min(DEFAULT_SHAPE_SIZE * unit, page[2] / 2, page[3] / 2);
    const [x, y] = viewpoint.centre;
    this.#end(tool.defaultShape([Math.round(x), Math.round(y)], Math.ceil(size / 2)));
  }

  /** Takes back the last corner of a polygon or a route. */
  removeLastCorner() {
    const { corners } = this;
    corners.pop();
    const at = this.#stage.pointer ?? corners.at(-1);
    if (!at || corners.length === 0) this.cancel();
    else this.move({ at, unit: this.#stage.unit, tilt: 0, constrained: false });
  }
}
