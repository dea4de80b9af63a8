// The drawing state of a pane: its surface, its tool and what the pointer is doing.
import { tick } from "svelte";
import type { AnnotationView, Point, Shape, TimeRange } from "../kit/api/bindings";
import { boundsOf, boundsOfAll } from "../kit/geometry/outline";
import type { Bounds } from "../kit/geometry/points";
import type { Pane } from "../state/pane.svelte";
import { definePaneState } from "../state/paneState";
import { PICK_REACH } from "./dragTargets";
import { pictureLayersOf } from "./pictureLayers.svelte";
import type { ShapeLayer } from "./shapeLayer";
import type { Surface } from "./surface";
import { type Tool, type ToolId, tools } from "./tool";

/** A use of the pointer that draws nothing, such as selecting words. It stands in for a tool. */
export interface PointerMode {
  hint(): string;
  cursor: string;
  /** Gives what follows the drag, or null to leave the drag to pan the page. */
  press(at: Point): ((to: Point) => void) | null;
}

/** To reach more of a crowded page's annotations than this, all are fetched. */
const MOST_REACHED = 10_000;

export class Stage {
  /** Null while the pane shows something that cannot be drawn on. */
  surface = $state.raw<Surface | null>(null);
  /** Null stands for Select. */
  tool = $state.raw<Tool | null>(null);
  mode = $state.raw<PointerMode | null>(null);
  /** Hears of each click that met no shape. */
  onBareClick: ((at: Point) => void) | null = null;
  /** While this is set, the next area drawn goes to it and makes no annotation. */
  areaRequest = $state.raw<{ hint: string; receive: (area: Shape) => unknown } | null>(null);
  /** The next page opens at the zoom, place and angle of this one. */
  keepingView = $state(false);
  /** Where the pointer is on the canvas, if it is. */
  pointer = $state.raw<Point | null>(null);
  /** These three follow the surface's viewpoint, for the controls that display it. */
  unit = $state(1);
  rotation = $state(0);
  centre = $state.raw<Point>([0, 0]);
  isMoving = $state(false);
  /** The shape that is being drawn. */
  sketched = $state.raw<Shape | null>(null);
  /** The arrow keys have moved the page under a tool, whose pointer is then the middle of the view. */
  isAimingByKeys = $state(false);
  adjustmentsOpen = $state(false);
  /** The shapes that are drawn, for as long as there is a surface. */
  shapes: ShapeLayer | null = null;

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

  canUse(tool: Tool | null): boolean {
    return this.drawable && (!tool?.readsPicture || pictureLayersOf(this.#pane).visible.length > 0);
  }

  /** Smallest first. */
  annotationsAt(at: Point): AnnotationView[] {
    return this.shapes?.at(at, PICK_REACH * this.unit) ?? [];
  }

  /** On a crowded page, fetches the annotations that meet `bounds`. Null if there is none to wait for. */
  reach(bounds: Bounds): Promise<unknown> | null {
    const { crowd } = this.#pane;
    const keys = crowd?.outlines.keysIn(bounds, MOST_REACHED + 1) ?? [];
    const fetching = keys.length > MOST_REACHED ? this.#pane.fetchAll() : crowd?.point(keys);
    return fetching?.then(tick).then(() => this.shapes?.prepared) ?? null;
  }

  /** For a click or the pointer resting there. */
  reachAt([x, y]: Point): Promise<unknown> | null {
    const near = PICK_REACH * this.unit;
    return this.reach([x - near, y - near, x + near, y + near]);
  }

  /** Selects what lies wholly inside a convex area, together with `others`. */
  async selectInside(area: Shape, others: string[]) {
    const [key, fetching] = [this.#pane.canvas?.key, this.reach(boundsOf(area))];
    if (fetching) await fetching;
    if (key !== this.#pane.canvas?.key) return;
    this.#pane.selectMany([...others, ...(this.shapes?.inside(area) ?? []).map(({ id }) => id)]);
  }

  /** On a video, a shape shows only during its time range. */
  isShowing(during: TimeRange | undefined): boolean {
    return !during || (this.#pane.kind?.isShowing?.(this.#pane, during) ?? true);
  }

  /** An annotation as it is to be drawn now, which differs for a shape that moves. */
  atPresent(view: AnnotationView): AnnotationView {
    const regions = this.#pane.kind?.regionsNow?.(this.#pane, view) ?? view.regions;
    return regions === view.regions ? view : { ...view, regions };
  }

  chooseTool(tool: Tool | null) {
    this.tool = tool;
    this.areaRequest = this.mode = null;
    this.isAimingByKeys = false;
    this.#pane.shapesHidden = false;
    this.#pane.focus();
  }

  chooseMode(mode: PointerMode) {
    this.chooseTool(null);
    this.mode = mode;
  }

  askForArea(toolId: ToolId, hint: string, receive: (area: Shape) => unknown) {
    this.chooseTool(tools.find(({ id }) => id === toolId) ?? null);
    this.areaRequest = { hint, receive };
  }

  #selectionBounds(): Bounds | null {
    const regions =
      this.#pane.selection?.regions ?? this.#pane.many.flatMap(({ regions }) => regions);
    return regions.length > 0 ? boundsOfAll(regions.map(({ shape }) => shape)) : null;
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
