// The picture that is laid over each page, how it shows, and the points that align it.
import type { CanvasView, Point, Shape } from "../../kit/api/bindings";
import {
  type Affine,
  affineThrough,
  applied,
  fittedInto,
  inverted,
} from "../../kit/geometry/affine";
import { pairs } from "../../kit/geometry/points";
import { t } from "../../kit/messages/t";
import { notices } from "../../kit/notices/notices.svelte";
import { stageOf } from "../../stage/stage.svelte";
import type { Pane } from "../../state/pane.svelte";
import { definePaneState } from "../../state/paneState";
import { ViewState } from "../../state/viewState";

/** A point of the picture on top, and the same on the page beneath. */
export type Match = [above: Point, beneath: Point];

export interface Overlay {
  /** The picture on top. Its id guards against a key that has since gone to another canvas. */
  key: number;
  id: string;
  size: Point;
  mode: "opacity" | "curtain";
  /** The opacity, or how far across the curtain is drawn, in percent. */
  amount: number;
  matches: Match[];
}

type ByPage = Partial<Record<string, Overlay>>;

class Overlays {
  /** By the id of the page beneath. */
  #byPage = $state.raw<ByPage>({});
  #stored = new ViewState<ByPage>("overlays");

  async restore() {
    this.#byPage = await this.#stored.read();
  }

  on(page: CanvasView | null): Overlay | undefined {
    return page && Object.hasOwn(this.#byPage, page.id) ? this.#byPage[page.id] : undefined;
  }

  set(page: CanvasView, overlay: Overlay | undefined) {
    this.#byPage = { ...this.#byPage, [page.id]: overlay };
    this.#stored.write(this.#byPage);
  }
}

export const overlays = new Overlays();

export const sizeOf = (canvas: CanvasView | null): Point => [
  canvas?.width ?? 1,
  canvas?.height ?? 1,
];

/** A pane's overlay, and the picking of points to align it. */
class PaneOverlay {
  #pane: Pane;
  /** Each landmark is clicked on the page, and then on the other picture. */
  #clicks = $state.raw<Point[]>([]);
  #wanted = 2;

  constructor(pane: Pane) {
    this.#pane = pane;
  }

  get overlay(): Overlay | undefined {
    return overlays.on(this.#pane.canvas);
  }

  change(change: Partial<Overlay>) {
    const [{ canvas }, { overlay }] = [this.#pane, this];
    if (canvas && overlay) overlays.set(canvas, { ...overlay, ...change });
  }

  /** Which of the two is to be clicked, and is shown alone meanwhile. */
  get picking(): "beneath" | "above" | null {
    if (stageOf(this.#pane).areaRequest?.receive !== this.#receive) return null;
    return this.#clicks.length % 2 === 0 ? "beneath" : "above";
  }

  get pointNumber(): number {
    return Math.floor(this.#clicks.length / 2) + 1;
  }

  /** Where the points picked so far lie on whichever is shown. */
  get marks(): Point[] {
    return this.#clicks.filter((_, index) => index % 2 === this.#clicks.length % 2);
  }

  /** With all of it on the page, where every part can be clicked. */
  get #unaligned(): Affine {
    return fittedInto(this.overlay?.size ?? [1, 1], sizeOf(this.#pane.canvas));
  }

  /** From the picture on top to the page. */
  get placement(): Affine {
    return (!this.picking && affineThrough(this.overlay?.matches ?? [])) || this.#unaligned;
  }

  /** With `keeping`, a third point is added to the two that there are. */
  align(keeping = false) {
    const kept = keeping ? (this.overlay?.matches ?? []) : [];
    this.#clicks = kept.flatMap(([above, beneath]) => [beneath, applied(this.#unaligned, above)]);
    this.#wanted = keeping ? 3 : 2;
    this.#ask();
  }

  #ask() {
    stageOf(this.#pane).askForArea("point", t("hint.align"), this.#receive);
  }

  #receive = (shape: Shape) => {
    if (shape.type !== "POINT") return;
    const clicks = (this.#clicks = [...this.#clicks, [shape.geometry.x, shape.geometry.y]]);
    if (clicks.length < 2 * this.#wanted) return this.#ask();
    const toPicture = inverted(this.#unaligned);
    const matches = pairs(clicks, false)
      .filter((_, index) => index % 2 === 0)
      .map(([beneath, above]): Match => [applied(toPicture, above), beneath]);
    if (affineThrough(matches)) this.change({ matches });
    else notices.fail(t("overlay.badPoints"));
  };
}

export const overlayOf = definePaneState((pane) => new PaneOverlay(pane));
