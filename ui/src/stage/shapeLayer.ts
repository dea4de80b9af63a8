// All the shapes of a page. Only those near the view are drawn: a few hundred in full style, more
// than that as hairlines straight into pixels. Either is redrawn only when the view comes to rest
// or a shape changes; selecting, hovering and dragging happen on another layer.
import { buffer, getWidth } from "ol/extent";
import LayerGroup from "ol/layer/Group";
import ImageLayer from "ol/layer/Image";
import VectorImageLayer from "ol/layer/VectorImage";
import type OlMap from "ol/Map";
import ImageCanvas from "ol/source/ImageCanvas";
import VectorSource from "ol/source/Vector";
import type { AnnotationView, Point, Shape } from "../kit/api/bindings";
import { boundsOf, touches } from "../kit/geometry/outline";
import type { Bounds } from "../kit/geometry/points";
import { colourOf } from "../state/tagColours.svelte";
import { toBounds } from "./coordinates";
import { overlaps, type PreparedShapes, prepareShapes, traceShapes } from "./preparedShapes";
import { drawHairlines, type Trace } from "./raster";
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
  #preview: Trace | null = null;

  #styled: PreparedShapes[] = [];
  #features = new VectorSource({ wrapX: false });
  #canvas = document.createElement("canvas");
  #pixels = new ImageCanvas({
    ratio: IMAGE_RATIO,
    canvasFunction: (extent, _unit, ratio, [width = 1, height = 1]) => {
      Object.assign(this.#canvas, { width: Math.max(1, width), height: Math.max(1, height) });
      const bounds = toBounds(extent);
      drawHairlines(
        this.#canvas,
        this.#preview ??
          traceShapes(this.#within(bounds), this.#emphasis === "plain" ? undefined : MANY),
        bounds,
        ratio,
      );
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

  /** Stands in for shapes that are on their way, until it is given null. */
  preview(trace: Trace | null) {
    if (trace === this.#preview) return;
    this.#preview = trace;
    this.#pixels.changed();
    this.#chooseLayer();
  }

  async show(views: AnnotationView[]) {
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
    if (same(next, this.#all)) return;
    if (this.#byId.size > next.length) this.#byId = new Map(next.map((one) => [one.view.id, one]));
    this.#all = next;
    this.#pixels.changed();
    this.#chooseLayer();
  }

  #within(bounds: Bounds): PreparedShapes[] {
    return this.#all.filter((shapes) => overlaps(shapes.bounds, bounds));
  }

  #chooseLayer() {
    let near = this.#all;
    if (near.length > MOST_IN_FULL_STYLE) {
      const extent = this.#map.getView().calculateExtent();
      near = this.#within(toBounds(buffer(extent, getWidth(extent) / 8)));
    }
    const many = this.#preview !== null || near.length > MOST_IN_FULL_STYLE;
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

  get inView(): PreparedShapes[] {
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

const same = (a: PreparedShapes[], b: PreparedShapes[]) =>
  a.length === b.length && a.every((shapes, index) => shapes === b[index]);
