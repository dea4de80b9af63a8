// The drawing state of a pane: its surface, its tool, and how its picture is adjusted.
import type { Point, Shape, TimeRange } from "../kit/api/bindings";
import { boundsOf } from "../kit/geometry/outline";
import type { Bounds } from "../kit/geometry/points";
import type { Pane } from "../state/pane.svelte";
import { definePaneState } from "../state/paneState";
import type { Surface } from "./surface";
import { type Tool, type ToolId, tools } from "./tool";

const UNADJUSTED = { brightness: 100, contrast: 100, inverted: false };

/** A use of the pointer that draws nothing, such as selecting words. It stands in for a tool. */
export interface PointerMode {
  hint(): string;
  cursor: string;
  /** Gives what follows the drag, or null to leave the drag to pan the page. */
  press(at: Point): ((to: Point) => void) | null;
}

export class Stage {
  /** Null while the pane shows something that cannot be drawn on. */
  surface = $state.raw<Surface | null>(null);
  /** Null stands for Select. */
  tool = $state.raw<Tool | null>(null);
  mode = $state.raw<PointerMode | null>(null);
  /** Hears of each click that met no shape. */
  onBareClick: ((at: Point) => void) | null = null;
  /** While this is set, the next area drawn goes to it and makes no annotation. */
  areaRequest = $state.raw<{ hint: string; receive: (area: Shape) => void } | null>(null);
  /** The next page opens at the zoom, place and angle of this one. */
  keepingView = $state(false);
  /** Where the pointer is on the canvas, if it is. */
  pointer = $state.raw<Point | null>(null);
  /** These three follow the surface's viewpoint, for the controls that display it. */
  unit = $state(1);
  rotation = $state(0);
  centre = $state.raw<Point>([0, 0]);
  /** They last from page to page, since the pages of a volume are alike. */
  adjustments = $state({ ...UNADJUSTED });
  adjustmentsOpen = $state(false);

  /** The adjustments as a CSS filter; empty if there is nothing to apply. */
  filter = $derived.by(() => {
    const { brightness, contrast, inverted } = this.adjustments;
    const steps = [
      inverted && "invert(1)",
      brightness !== 100 && `brightness(${brightness}%)`,
      contrast !== 100 && `contrast(${contrast}%)`,
    ];
    return steps.filter(Boolean).join(" ");
  });

  #pane: Pane;

  constructor(pane: Pane) {
    this.#pane = pane;
  }

  /** Turning, a zoom in percent and pasted SVG make sense only on a canvas measured in pixels. */
  get inPixels(): boolean {
    return !this.#pane.kind?.fixedExtent;
  }

  /** A page of unknown size has no coordinates to draw in. */
  get drawable(): boolean {
    const { canvas } = this.#pane;
    return !this.inPixels || Boolean(canvas?.width && canvas.height);
  }

  /** On a video, a shape shows only during its time range. */
  isShowing(during: TimeRange | undefined): boolean {
    return !during || (this.#pane.kind?.isShowing?.(this.#pane, during) ?? true);
  }

  chooseTool(tool: Tool | null) {
    this.tool = tool;
    this.areaRequest = this.mode = null;
    this.#pane.shapesHidden = false;
    this.#pane.focus();
  }

  chooseMode(mode: PointerMode) {
    this.chooseTool(null);
    this.mode = mode;
  }

  askForArea(toolId: ToolId, hint: string, receive: (area: Shape) => void) {
    this.chooseTool(tools.find(({ id }) => id === toolId) ?? null);
    this.areaRequest = { hint, receive };
  }

  resetAdjustments() {
    this.adjustments = { ...UNADJUSTED };
  }

  #selectionBounds(): Bounds | null {
    const shapes = this.#pane.selection?.regions.map(({ shape }) => shape) ?? [];
    return shapes.length > 0 ? boundsOf(...shapes) : null;
  }

  panToSelection() {
    const bounds = this.#selectionBounds();
    if (bounds) this.surface?.reveal(bounds);
  }

  zoomToSelection() {
    const bounds = this.#selectionBounds();
    if (bounds) this.surface?.zoomTo(bounds);
  }
}

export const stageOf = definePaneState((pane) => new Stage(pane));
