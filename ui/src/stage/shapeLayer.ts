// All the shapes of a page. Only those near the view are drawn: a few hundred in full style, more
// than that as hairlines straight into pixels. Either is redrawn only when the view comes to rest
// or a shape changes; selecting, hovering and dragging happen on another layer.
import { buffer, containsExtent, getWidth } from "ol/extent";
import LayerGroup from "ol/layer/Group";
import ImageLayer from "ol/layer/Image";
import VectorImageLayer from "ol/layer/VectorImage";
import type OlMap from "ol/Map";
import ImageCanvas from "ol/source/ImageCanvas";
import VectorSource from "ol/source/Vector";
import type { AnnotationView, Point, Shape } from "../kit/api/bindings";
import { boundsOf, touches } from "../kit/geometry/outline";
import type { Bounds } from "../kit/geometry/points";
import type { Crowd } from "../state/crowd.svelte";
import { colourOf } from "../state/tagColours.svelte";
import { toBounds, toExtent } from "./coordinates";
import { traceOutlines } from "./outlines";
import { overlaps, type PreparedShapes, prepareShapes, traceShapes } from "./preparedShapes";
import { drawHairlines } from "./raster";
import { MANY, shapeFeatures } from "./shapeStyles";

const MOST_IN_FULL_STYLE = 600;
/** How long to prepare shapes before letting the window answer the person. */
const SLICE_MS = 40;
const IMAGE_RATIO = 1.25;

const looksAlike = ({ view, colour }: PreparedShapes, next: AnnotationView) =>
  colour === colourOf(next.tags[0]) &&
  (view === next || JSON.stringify(view.regions) === JSON.stringify(next.regions));

const sizeOf = ({ bounds: [left, top, right, bottom] }: PreparedShapes) =>
  (right - left) * (bottom - top);

export class ShapeLayer {
  #map: OlMap;
  #byId = new Map<string, PreparedShapes>();
  #all: PreparedShapes[] = [];
  #request = 0;
  /** Has the outlines of the annotations that are not among `#all`. */
  #crowd: Crowd | null = null;
  /** What the hairlines were last drawn from, besides a crowd's outlines. */
  #traced: PreparedShapes[] = [];
  #crowdLook: unknown[] = [];
  /** Ends when what was last given to `show` can be found. */
  prepared: Promise<void> = Promise.resolve();

  #styled: PreparedShapes[] = [];
  #features = new VectorSource({ wrapX: false });
  #canvas = document.createElement("canvas");
  #pixels = new ImageCanvas({
    ratio: IMAGE_RATIO,
    canvasFunction: (extent, unit, ratio, [width = 1, height = 1]) => {
      Object.assign(this.#canvas, { width: Math.max(1, width), height: Math.max(1, height) });
      const bounds = toBounds(extent);
      const traces = [
        this.#crowd && traceOutlines(this.#crowd.outlines, bounds, unit / ratio),
        traceShapes(
          this.#traced.filter((shapes) => overlaps(shapes.bounds, bounds)),
          this.#emphasis === "plain" ? undefined : MANY,
        ),
      ];
      drawHairlines(this.#canvas, (pen) => traces.forEach((trace) => trace?.(pen)), bounds, ratio);
      return this.#canvas;
    },
  });
  #styledLayer: VectorImageLayer;
  #hairlineLayer: ImageLayer<ImageCanvas>;
  #emphasis: "plain" | "amongMany";
  readonly layer: LayerGroup;

  /** A selection of several has a layer of its own, whose elements have the class `amongMany`. */
  constructor(map: OlMap, emphasis: "plain" | "amongMany" = "plain") {
    const className = emphasis === "plain" ? undefined : emphasis;
    this.#map = map;
    this.#emphasis = emphasis;
    this.#styledLayer = new VectorImageLayer({
      source: this.#features,
      imageRatio: IMAGE_RATIO,
      className,
    });
    this.#hairlineLayer = new ImageLayer({ source: this.#pixels, visible: false, className });
    this.layer = new LayerGroup({ layers: [this.#hairlineLayer, this.#styledLayer] });
    map.on("moveend", () => this.#chooseLayer());
  }

  /** `crowdLook` is whatever the look of the crowd's outlines depends on. */
  show(views: AnnotationView[], crowd: Crowd | null = null, crowdLook: unknown[] = []) {
    return (this.prepared = this.#prepare(views, crowd, [crowd, ...(crowd ? crowdLook : [])]));
  }

  async #prepare(views: AnnotationView[], crowd: Crowd | null, crowdLook: unknown[]) {
    const request = ++this.#request;
    const next: PreparedShapes[] = [];
    let pause = performance.now() + SLICE_MS;
    for (const view of views) {
      if (view.regions.length === 0) continue;
      let shapes = this.#byId.get(view.id);
      if (shapes && looksAlike(shapes, view)) shapes.view = view;
      else this.#byId.set(view.id, (shapes = prepareShapes(view)));
      if (next.push(shapes) % 1000 !== 0 || performance.now() < pause) continue;
      await new Promise((resume) => setTimeout(resume));
      if (request !== this.#request) return;
      pause = performance.now() + SLICE_MS;
    }
    if (this.#byId.size > next.length) this.#byId = new Map(next.map((one) => [one.view.id, one]));
    const traced = crowd ? next.filter(({ view }) => !crowd.hasOutlineOf(view)) : next;
    if (!same(traced, this.#traced) || !same(crowdLook, this.#crowdLook)) this.#pixels.changed();
    else if (!crowd) return;
    [this.#all, this.#traced, this.#crowd, this.#crowdLook] = [next, traced, crowd, crowdLook];
    this.#chooseLayer();
  }

  /** The view, and what a short drag would bring into it. */
  get nearView(): Bounds {
    const extent = this.#map.getView().calculateExtent();
    return toBounds(buffer(extent, getWidth(extent) / 8));
  }

  get #holdsAllInView(): boolean {
    if (!this.#crowd) return true;
    const { heldArea } = this.#crowd;
    const extent = this.#map.getView().calculateExtent();
    return heldArea !== null && containsExtent(toExtent(heldArea), extent);
  }

  #within(bounds: Bounds): PreparedShapes[] {
    return this.#all.filter((shapes) => overlaps(shapes.bounds, bounds));
  }

  #chooseLayer() {
    const near = this.#all.length > MOST_IN_FULL_STYLE ? this.#within(this.nearView) : this.#all;
    const many = !this.#holdsAllInView || near.length > MOST_IN_FULL_STYLE;
    this.#hairlineLayer.setVisible(many);
    this.#styledLayer.setVisible(!many);
    if (many || same(near, this.#styled)) return;
    this.#styled = near;
    this.#features.clear(true);
    this.#features.addFeatures(
      near.flatMap(({ view, colour }) =>
        view.regions.flatMap(({ shape }) => shapeFeatures(shape, colour, this.#emphasis)),
      ),
    );
  }

  /** The annotations that lie wholly inside a convex area. */
  inside(area: Shape): AnnotationView[] {
    if (!this.layer.getVisible()) return [];
    return this.#within(boundsOf(area))
      .filter(({ strokes }) =>
        strokes.every(({ points }) => points.every((at) => touches(area, at, 0))),
      )
      .map(({ view }) => view);
  }

  /** Empty while a crowded page holds only some of them. */
  get inView(): PreparedShapes[] {
    if (!this.#holdsAllInView) return [];
    return this.#within(toBounds(this.#map.getView().calculateExtent()));
  }

  /** The annotations at a point, smallest first, so that one inside another can be reached. */
  at(point: Point, reach: number): AnnotationView[] {
    if (!this.layer.getVisible()) return [];
    const [[x, y], near] = [point, reach * 2];
    return this.#within([x - near, y - near, x + near, y + near])
      .filter(({ view }) => view.regions.some(({ shape }) => touches(shape, point, reach)))
      .sort((a, b) => sizeOf(a) - sizeOf(b) || b.view.key - a.view.key)
      .map(({ view }) => view);
  }
}

const same = (a: unknown[], b: unknown[]) =>
  a.length === b.length && a.every((shapes, index) => shapes === b[index]);
