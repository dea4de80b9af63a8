import { page } from "../annotations/page.svelte";
import type { Point } from "../api/bindings";
import type { Tool } from "../drawing/sketches";
import { boundsOf } from "../geometry/outline";
import type { Bounds } from "../geometry/points";
import type { Surface } from "./surface";

/** What the rest of the window knows of the stage. */
class Stage {
  surface = $state.raw<Surface | null>(null);
  tool = $state<Tool>("select");
  shapesHidden = $state(false);
  adjusting = $state(false);
  /** Where the pointer is on the page, if it is. */
  pointer = $state.raw<Point | null>(null);
  unit = $state(1);
  rotation = $state(0);

  /** A page of unknown size has no coordinates to draw in. */
  get drawable(): boolean {
    return Boolean(page.canvas?.width && page.canvas.height);
  }

  focus() {
    this.surface?.map.getTargetElement()?.focus();
  }

  arm(tool: Tool) {
    this.tool = tool;
    this.shapesHidden = false;
    this.focus();
  }

  #selectionBounds(): Bounds | null {
    const shapes = page.selection?.regions.map(({ shape }) => shape) ?? [];
    return shapes.length > 0 ? boundsOf(...shapes) : null;
  }

  revealSelection() {
    const bounds = this.#selectionBounds();
    if (bounds) this.surface?.reveal(bounds);
  }

  zoomToSelection() {
    const bounds = this.#selectionBounds();
    if (bounds) this.surface?.zoomTo(bounds);
  }
}

export const stage = new Stage();
