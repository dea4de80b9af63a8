// All the shapes of a page, on a layer that is redrawn only when one of them changes. Selecting,
// hovering and dragging happen on another layer and never touch this one.
import { getHeight, getWidth } from "ol/extent";
import type { default as Feature, FeatureLike } from "ol/Feature";
import type Style from "ol/style/Style";
import VectorImageLayer from "ol/layer/VectorImage";
import VectorSource from "ol/source/Vector";
import { colourOf } from "../annotations/colours";
import type { AnnotationView, Point } from "../api/bindings";
import { boundsOf, touches } from "../geometry/outline";
import { toExtent } from "../stage/surface";
import { bareFeatures, hairlineStyle, styleFor } from "./features";

interface Member {
  view: AnnotationView;
  features: Feature[];
}

/** How long to build features before letting the window answer the person. */
const SLICE_MS = 12;

/** On a page with more annotations than this, shapes that are small on screen are drawn thinly. */
const CROWDED = 1000;
const SMALL_PIXELS = 48;

const looksAlike = (a: AnnotationView, b: AnnotationView) =>
  a.tags[0] === b.tags[0] && JSON.stringify(a.regions) === JSON.stringify(b.regions);

function sizeOf({ regions }: AnnotationView): number {
  const [left, top, right, bottom] = boundsOf(...regions.map(({ shape }) => shape));
  return (right - left) * (bottom - top);
}

export class Crowd {
  #source = new VectorSource({ wrapX: false });
  readonly layer = new VectorImageLayer({
    source: this.#source,
    imageRatio: 1.25,
    style: (feature, unit) => this.#styleOf(feature, unit),
  });
  #members = new Map<string, Member>();
  #owners = new WeakMap<FeatureLike, Member>();
  /** Built and not yet in the source, which indexes a batch much faster than one at a time. */
  #unplaced = new Set<Feature>();
  #request = 0;

  async show(views: AnnotationView[]) {
    const request = ++this.#request;
    this.#keepOnly(new Set(views.map(({ id }) => id)));
    let pause = performance.now() + SLICE_MS;
    for (const view of views) {
      if (this.#members.get(view.id)?.view === view) continue;
      this.#update(view);
      if (performance.now() < pause) continue;
      await new Promise((resume) => setTimeout(resume));
      if (request !== this.#request) return;
      pause = performance.now() + SLICE_MS;
    }
    if (this.#unplaced.size > 0) this.#source.addFeatures([...this.#unplaced]);
    this.#unplaced.clear();
  }

  #styleOf(feature: FeatureLike, unit: number): Style[] {
    const colour = colourOf(this.#owners.get(feature)?.view.tags[0]);
    const extent = this.#members.size > CROWDED && feature.getGeometry()?.getExtent();
    const small = extent && Math.max(getWidth(extent), getHeight(extent)) < SMALL_PIXELS * unit;
    return small ? hairlineStyle(colour) : styleFor(colour, "plain");
  }

  #keepOnly(ids: Set<string>) {
    const leaving = [...this.#members.values()].filter(({ view }) => !ids.has(view.id));
    if (leaving.length * 2 <= this.#members.size)
      return leaving.forEach((one) => this.#remove(one));
    // When most go, starting afresh is quicker than taking each out of the index.
    for (const { view } of leaving) this.#members.delete(view.id);
    this.#source.clear(true);
    this.#unplaced = new Set([...this.#members.values()].flatMap(({ features }) => features));
  }

  #remove({ view, features }: Member) {
    this.#members.delete(view.id);
    for (const feature of features) {
      if (!this.#unplaced.delete(feature)) this.#source.removeFeature(feature);
    }
  }

  #update(view: AnnotationView) {
    const known = this.#members.get(view.id);
    if (known && looksAlike(known.view, view)) return void (known.view = view);
    if (known) this.#remove(known);

    const features = view.regions.flatMap(({ shape }) => bareFeatures(shape));
    const member = { view, features };
    this.#members.set(view.id, member);
    for (const feature of features) {
      this.#owners.set(feature, member);
      this.#unplaced.add(feature);
    }
  }

  /** The annotations at a point, smallest first, so that one inside another can be reached. */
  at(point: Point, reach: number): AnnotationView[] {
    if (!this.layer.getVisible()) return [];
    const [[x, y], near] = [point, reach * 2];
    const features = this.#source.getFeaturesInExtent(
      toExtent([x - near, y - near, x + near, y + near]),
    );
    return [...new Set(features.flatMap((feature) => this.#owners.get(feature)?.view ?? []))]
      .filter(({ regions }) => regions.some(({ shape }) => touches(shape, point, reach)))
      .map((view) => ({ view, size: sizeOf(view) }))
      .sort((a, b) => a.size - b.size || b.view.key - a.view.key)
      .map(({ view }) => view);
  }
}
