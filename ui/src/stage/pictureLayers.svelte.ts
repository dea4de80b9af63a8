// The images that make up a pane's page, and which of its alternatives are chosen.
import { SvelteMap } from "svelte/reactivity";
import type { CanvasView, Failure, Layer } from "../kit/api/bindings";
import { asFailure, call } from "../kit/api/call";
import { toneOf } from "../kit/pixels/tone";
import { hasPicture } from "../state/canvasKinds";
import { pageViews } from "../state/pageViews";
import type { Pane } from "../state/pane.svelte";
import { definePaneState } from "../state/paneState";
import { PictureTiles } from "./pictureTiles";
import { type PageInHand, ReadAhead } from "./readAhead";

class PictureLayers {
  layers = $state.raw<Layer[]>([]);
  loading = $state(false);
  /** The layers are on the surface, and their first tiles are not all drawn yet. */
  isDrawing = $state(false);
  /** Why there are no layers, or "tiles" if only some of their pixels could not be had. */
  failure = $state.raw<Failure | "tiles" | null>(null);
  readonly readAhead = new ReadAhead();
  /** What had been read ahead of the open page. */
  inHand: PageInHand | null = null;
  #chosen = new SvelteMap<number, Layer>();
  #request = 0;
  #pane: Pane;

  visible = $derived(
    this.layers.filter((layer) => layer.choice === null || this.chosen(layer.choice) === layer),
  );

  /** The groups of alternative images. */
  choices = $derived(
    [...new Set(this.layers.flatMap(({ choice }) => choice ?? []))].filter(
      (choice) => this.alternatives(choice).length > 1,
    ),
  );

  /** The picture as it is shown, for the tools that read it. */
  tiles = $derived.by(
    () => new PictureTiles(this.visible, toneOf(pageViews.of(this.#pane.canvas))),
  );

  constructor(pane: Pane) {
    this.#pane = pane;
  }

  alternatives(choice: number): Layer[] {
    return this.layers.filter((layer) => layer.choice === choice);
  }

  chosen(choice: number): Layer | undefined {
    return this.#chosen.get(choice) ?? this.alternatives(choice)[0];
  }

  choose(layer: Layer | undefined) {
    if (layer && layer.choice !== null) this.#chosen.set(layer.choice, layer);
  }

  async load(canvas: CanvasView | null) {
    const request = ++this.#request;
    this.inHand = this.readAhead.take(canvas?.key);
    const early = (hasPicture(canvas) && this.inHand?.layers) || null;
    this.layers = early ?? [];
    this.failure = null;
    this.#chosen.clear();
    this.loading = hasPicture(canvas) && !early;
    if (!canvas || !hasPicture(canvas)) return;
    // With its tone known first, the page is never shown as it was scanned and then changed.
    const answer = await Promise.all([
      call("layers", { canvas: canvas.key }),
      pageViews.load(canvas.key),
    ]).then(([layers]) => layers, asFailure);
    if (request !== this.#request) return;
    if (JSON.stringify(answer) === JSON.stringify(early)) return;
    this.inHand = null;
    this.layers = Array.isArray(answer) ? answer : [];
    if (!Array.isArray(answer)) this.failure = answer;
    this.loading = false;
  }
}

export const pictureLayersOf = definePaneState((pane) => new PictureLayers(pane));
