// The images that make up a pane's page, and which of its alternatives are chosen.
import { SvelteMap } from "svelte/reactivity";
import type { CanvasView, Failure, Layer } from "../kit/api/bindings";
import { asFailure, call } from "../kit/api/call";
import { hasPicture } from "../state/canvasKinds";
import { definePaneState } from "../state/paneState";

class PictureLayers {
  layers = $state.raw<Layer[]>([]);
  loading = $state(false);
  /** Why there are no layers, or "tiles" if only some of their pixels could not be had. */
  failure = $state.raw<Failure | "tiles" | null>(null);
  #chosen = new SvelteMap<number, Layer>();
  #request = 0;

  visible = $derived(
    this.layers.filter((layer) => layer.choice === null || this.chosen(layer.choice) === layer),
  );

  /** The groups of alternative images. */
  choices = $derived(
    [...new Set(this.layers.flatMap(({ choice }) => choice ?? []))].filter(
      (choice) => this.alternatives(choice).length > 1,
    ),
  );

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
    this.layers = [];
    this.failure = null;
    this.#chosen.clear();
    this.loading = hasPicture(canvas);
    if (!canvas || !this.loading) return;
    const answer = await call("layers", { canvas: canvas.key }).catch(asFailure);
    if (request !== this.#request) return;
    if (Array.isArray(answer)) this.layers = answer;
    else this.failure = answer;
    this.loading = false;
  }
}

export const pictureLayersOf = definePaneState(() => new PictureLayers());
