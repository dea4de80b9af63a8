// The drawing surface: an OpenLayers map, used through canvas coordinates.
import { noModifierKeys, primaryAction } from "ol/events/condition";
import { getForViewAndSize } from "ol/extent";
import DragPan from "ol/interaction/DragPan";
import DragRotate from "ol/interaction/DragRotate";
import MouseWheelZoom from "ol/interaction/MouseWheelZoom";
import PinchZoom from "ol/interaction/PinchZoom";
import type BaseLayer from "ol/layer/Base";
import LayerGroup from "ol/layer/Group";
import type MapBrowserEvent from "ol/MapBrowserEvent";
import View from "ol/View";
import type { Point } from "../kit/api/bindings";
import { between, type Bounds, boundsOfPoints, minus, turned } from "../kit/geometry/points";
import { flip, projection, toBounds, toExtent } from "./coordinates";
import { MirrorableMap } from "./mirrorableMap";
import { smoothTurned } from "./smoothing";

export interface Viewpoint {
  centre: Point;
  /** Canvas units to a screen pixel. */
  unit: number;
  /** Radians, clockwise as it is seen: a mirrored page is mirrored first. */
  rotation: number;
  /** The whole page is in view, and stays so when the stage is resized. */
  fitted: boolean;
}

/** Room for the tools and view controls, which float over the edges. In screen pixels. */
const MARGIN: Point = [60, 56];
const CLOSEST_UNIT = 1 / 32;
/** How close the world comes to a point, in metres to a pixel. */
const TOWN_UNIT = 200;
const SMALLEST_PAGE = 120;
const QUARTER_TURN = Math.PI / 2;

/** The level of a backdrop that lies over the shapes, and under the selected one. */
export const OVER_SHAPES = 100.5;

const isMiddleButton = ({ originalEvent }: MapBrowserEvent) =>
  originalEvent instanceof PointerEvent && originalEvent.button === 1;

export class Surface {
  readonly map: MirrorableMap;
  page: Bounds = [0, 0, 1, 1];
  onmove: (viewpoint: Viewpoint) => void = () => {};
  /** The person has turned the view. `orient` and `show` do not count. */
  onturn: (rotation: number) => void = () => {};
  #isOrienting = false;
  #fitted: { unit: number; centre: Point } | null = null;

  #margin: Point;
  #world: Bounds | undefined;

  /** With `world`, the part to show at first, the canvas is Web Mercator and not pixels. */
  constructor({ margin = MARGIN, world }: { margin?: Point; world?: Bounds } = {}) {
    this.#margin = margin;
    this.#world = world;
    const condition = (event: MapBrowserEvent) =>
      isMiddleButton(event) || (noModifierKeys(event) && primaryAction(event));
    this.map = new MirrorableMap({
      controls: [],
      interactions: [
        new DragRotate(),
        new DragPan({ condition }),
        new PinchZoom(),
        new MouseWheelZoom({ duration: 120, timeout: 30 }),
      ],
      // Few tiles are asked for at once, so that those in view are not behind those that were.
      maxTilesLoading: 6,
      moveTolerance: 2,
    });
    this.map.on("change:size", () => this.viewpoint.fitted && this.fit());
    this.map.on("postrender", () => {
      const moving = this.#view.getInteracting() || this.#view.getAnimating();
      smoothTurned(this.map, this.tilt !== 0 && !moving);
    });
  }

  get #view(): View {
    return this.map.getView();
  }

  /** What a step to the right on the map is on the screen. */
  get #handedness(): 1 | -1 {
    return this.map.mirrored ? -1 : 1;
  }

  get unit(): number {
    return this.#view.getResolution() ?? 1;
  }

  /** How far an arrow key moves a shape: a pixel of a scan, or of the screen on the world. */
  get nudge(): number {
    return this.#world ? Math.max(1, this.unit) : 1;
  }

  get viewpoint(): Viewpoint {
    const centre = flip(this.#view.getCenter() ?? [0, 0]);
    const { unit } = this;
    const fitted = this.#fitted?.unit === unit && String(this.#fitted.centre) === String(centre);
    return { centre, unit, rotation: this.#handedness * this.#view.getRotation() + 0, fitted };
  }

  /** The angle of a rectangle that looks upright; 0 when the view is turned by quarters. */
  get tilt(): number {
    const rotation = this.#view.getRotation();
    const tilt = Math.round(rotation / QUARTER_TURN) * QUARTER_TURN - rotation;
    return Math.abs(tilt) < 1e-6 ? 0 : tilt;
  }

  /** Puts layers under the shapes, higher with a higher `level`. Returns the way to take them off. */
  addBackdrop(layers: BaseLayer[], level = 0): () => void {
    const group = new LayerGroup({ layers, zIndex: level - 100 });
    this.map.addLayer(group);
    return () => {
      this.map.removeLayer(group);
      for (const layer of layers) layer.dispose();
    };
  }

  show(page: Bounds, viewpoint: Viewpoint | undefined) {
    this.page = page;
    const longest = Math.max(page[2] - page[0], page[3] - page[1]);
    const view = new View({
      projection: this.#world ? "EPSG:3857" : projection,
      multiWorld: true,
      extent: toExtent(this.#world ? [page[0] / 2, page[1], page[2] / 2, page[3]] : page),
      constrainOnlyCenter: true,
      constrainRotation: false,
      minResolution: Math.min(CLOSEST_UNIT, longest / 4000),
      maxResolution: Math.max(1, longest / (this.#world ? 4 * SMALLEST_PAGE : SMALLEST_PAGE)),
      center: flip(viewpoint?.centre ?? [0, 0]),
      resolution: viewpoint?.unit ?? 1,
      rotation: this.#handedness * (viewpoint?.rotation ?? 0),
    });
    this.#fitted = null;
    this.map.setView(view);
    view.on("propertychange", () => this.onmove(this.viewpoint));
    view.on(
      "change:rotation",
      () => void (this.#isOrienting || this.onturn(this.viewpoint.rotation)),
    );
    if (!viewpoint || viewpoint.fitted) this.fit();
    else this.onmove(this.viewpoint);
  }

  /** The unit at which `bounds` just fits on the stage. */
  #unitFor([left, top, right, bottom]: Bounds, rotation = this.#view.getRotation()): number {
    const corners: Point[] = [
      [left, top],
      [right, top],
      [right, bottom],
      [left, bottom],
    ];
    const seen = boundsOfPoints(corners.map((corner) => turned(corner, rotation)));
    const [width = 0, height = 0] = this.map.getSize() ?? [];
    return Math.max(
      (seen[2] - seen[0]) / Math.max(width - 2 * this.#margin[0], SMALLEST_PAGE),
      (seen[3] - seen[1]) / Math.max(height - 2 * this.#margin[1], SMALLEST_PAGE),
    );
  }

  /** The unit at which another page would be shown, and a box around what would be seen of it. */
  viewOf(page: Bounds, rotation: number, viewpoint?: Viewpoint): { unit: number; bounds: Bounds } {
    if (!viewpoint || viewpoint.fitted)
      return { unit: this.#unitFor(page, rotation), bounds: page };
    const { centre, unit } = viewpoint;
    const extent = getForViewAndSize(flip(centre), unit, rotation, this.map.getSize() ?? [0, 0]);
    return { unit, bounds: toBounds(extent) };
  }

  #look([left, top, right, bottom]: Bounds, unit: number) {
    this.#view.setResolution(unit);
    this.#view.setCenter(flip(between([left, top], [right, bottom])));
  }

  fit() {
    const whole = this.#world ?? this.page;
    this.#look(whole, this.#unitFor(whole));
    this.#fitted = this.viewpoint;
    this.onmove(this.viewpoint);
  }

  /** Goes close to `bounds`, with some of its surroundings. */
  zoomTo(bounds: Bounds) {
    const unit = this.#unitFor(bounds) * 1.3;
    this.#look(
      bounds,
      this.#world ? unit || Math.min(this.unit, TOWN_UNIT) : Math.max(unit, 1 / 4),
    );
  }

  /** In the stage's own pixels. */
  toScreen(point: Point): Point {
    const { centre, unit } = this.viewpoint;
    const [x, y] = this.offsetToScreen(minus(point, centre), unit);
    const [width = 0, height = 0] = this.map.getSize() ?? [];
    return [width / 2 + x, height / 2 + y];
  }

  /** How an offset on the canvas runs on the screen, at `unit`. */
  offsetToScreen(offset: Point, unit = this.unit): Point {
    const [x, y] = turned(offset, this.#view.getRotation());
    return [(this.#handedness * x) / unit, y / unit];
  }

  offsetFromScreen([x, y]: Point, unit = this.unit): Point {
    return turned([this.#handedness * x * unit, y * unit], -this.#view.getRotation());
  }

  /** Where on the canvas the pointer is. */
  pointAt(event: MouseEvent): Point {
    return flip(this.map.getEventCoordinate(event));
  }

  get boundsInView(): Bounds {
    return toBounds(this.#view.calculateExtent());
  }

  shows(point: Point): boolean {
    const [x = 0, y = 0] = this.map.getPixelFromCoordinate(flip(point)) ?? [];
    const [width = 0, height = 0] = this.map.getSize() ?? [];
    return x >= 0 && y >= 0 && x <= width && y <= height;
  }

  /** Brings `bounds` into view, unless its middle is there already. */
  reveal(bounds: Bounds) {
    if (this.shows(between([bounds[0], bounds[1]], [bounds[2], bounds[3]]))) return;
    this.#look(bounds, Math.max(this.unit, this.#unitFor(bounds)));
  }

  /** Puts `bounds` in the middle at this unit, or as near to it as leaves them in view. */
  centreOn(bounds: Bounds, unit: number) {
    this.#look(bounds, Math.max(unit, this.#unitFor(bounds)));
  }

  setUnit(unit: number) {
    this.#view.setResolution(unit);
  }

  setRotation(rotation: number) {
    const { fitted } = this.viewpoint;
    // Kept within a half turn either way, and exactly upright when it comes round to that.
    const within = Math.atan2(Math.sin(rotation), Math.cos(rotation));
    this.#view.setRotation(Math.abs(within) < 1e-9 ? 0 : this.#handedness * within);
    if (fitted) this.fit();
  }

  /** Shows the page the way that it is kept. */
  orient(rotation: number, mirrored: boolean) {
    const isSame = Math.abs(Math.sin((rotation - this.viewpoint.rotation) / 2)) < 1e-4;
    if (isSame && mirrored === this.map.mirrored) return;
    this.#isOrienting = true;
    this.map.mirrored = mirrored;
    this.setRotation(rotation);
    this.#isOrienting = false;
    this.onmove(this.viewpoint);
  }

  turn(quarters: number) {
    this.setRotation(this.viewpoint.rotation + quarters * QUARTER_TURN);
  }

  /** `offset` is on the screen, in its pixels. */
  pan(offset: Point) {
    this.#view.adjustCenter(flip(this.offsetFromScreen(offset)));
  }

  /** The canvas axis that runs closest to a direction on the screen. */
  axisFor([right, down]: Point): Point {
    const quarters = Math.round(this.#view.getRotation() / QUARTER_TURN);
    const [x, y] = turned([this.#handedness * right, down], -quarters * QUARTER_TURN);
    return [Math.round(x), Math.round(y)];
  }

  dispose() {
    this.map.setTarget(undefined);
    this.map.dispose();
  }
}
