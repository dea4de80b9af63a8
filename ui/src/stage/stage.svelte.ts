import { page } from "../annotations/page.svelte";
import type { Point, Shape, TimeRange } from "../api/bindings";
import type { Tool } from "../drawing/sketches";
import { boundsOf } from "../geometry/outline";
import type { Bounds } from "../geometry/points";
import { isRecording, isWorld } from "../library/canvasState";
import { player } from "../recordings/player.svelte";
import { covers } from "../recordings/time";
import type { Surface } from "./surface";

/** What the rest of the window knows of the stage. */
class Stage {
  surface = $state.raw<Surface | null>(null);
  tool = $state<Tool>("select");
  shapesHidden = $state(false);
  adjusting = $state(false);
  /** The next page opens at the zoom, place and angle of this one. */
  keepingView = $state(false);
  /** Where the pointer is on the page, if it is. */
  pointer = $state.raw<Point | null>(null);
  unit = $state(1);
  rotation = $state(0);
  /** Counts the times that the selection was asked into view, for texts and tables to follow. */
  reveals = $state(0);
  centre = $state.raw<Point>([0, 0]);
  /** While this is set, the next area drawn goes to it and makes no annotation. */
  request = $state.raw<{ hint: string; receive: (area: Shape) => void } | null>(null);

  /** A page of unknown size has no coordinates to draw in. */
  get drawable(): boolean {
    return isWorld(page.canvas) || Boolean(page.canvas?.width && page.canvas.height);
  }

  /** On a film, a shape shows only during its range. */
  isShowing(during: TimeRange | undefined): boolean {
    return !during || page.canvas?.kind !== "video" || covers(during, ...player.moment);
  }

  focus() {
    (
      this.surface?.map.getTargetElement() ??
      document.querySelector<HTMLElement>("#timeline, [data-stage]")
    )?.focus();
  }

  arm(tool: Tool) {
    this.tool = tool;
    this.request = null;
    this.shapesHidden = false;
    this.focus();
  }

  askForArea(tool: Tool, hint: string, receive: (area: Shape) => void) {
    this.arm(tool);
    this.request = { hint, receive };
  }

  #selectionBounds(): Bounds | null {
    const shapes = page.selection?.regions.map(({ shape }) => shape) ?? [];
    return shapes.length > 0 ? boundsOf(...shapes) : null;
  }

  revealSelection() {
    this.reveals += 1;
    const range = page.selection?.range;
    if (range && isRecording(page.canvas)) player.seek(range.start);
    const bounds = this.#selectionBounds();
    if (bounds) this.surface?.reveal(bounds);
  }

  zoomToSelection() {
    const bounds = this.#selectionBounds();
    if (bounds) this.surface?.zoomTo(bounds);
  }
}

export const stage = new Stage();
