import { SvelteMap } from "svelte/reactivity";
import type { CanvasView, Failure, Layer } from "../api/bindings";
import { asFailure, call } from "../api/call";
import { hasPicture } from "../library/canvasState";

const UNADJUSTED = { brightness: 100, contrast: 100, inverted: false };

/** The images of the open page, and how they are shown. */
class Picture {
  layers = $state.raw<Layer[]>([]);
  loading = $state(false);
  /** Why there are no layers, or "tiles" if only some of their pixels could not be had. */
  failure = $state.raw<Failure | "tiles" | null>(null);
  /** They last from page to page, since the pages of a volume are alike. */
  adjustments = $state({ ...UNADJUSTED });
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

  /** As a CSS filter; empty if there is nothing to apply. */
  filter = $derived.by(() => {
    const { brightness, contrast, inverted } = this.adjustments;
    const steps = [
      inverted && "invert(1)",
      brightness !== 100 && `brightness(${brightness}%)`,
      contrast !== 100 && `contrast(${contrast}%)`,
    ];
    return steps.filter(Boolean).join(" ");
  });

  alternatives(choice: number): Layer[] {
    return this.layers.filter((layer) => layer.choice === choice);
  }

  chosen(choice: number): Layer | undefined {
    return this.#chosen.get(choice) ?? this.alternatives(choice)[0];
  }

  choose(layer: Layer | undefined) {
    if (layer && layer.choice !== null) this.#chosen.set(layer.choice, layer);
  }

  resetAdjustments() {
    this.adjustments = { ...UNADJUSTED };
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

export const picture = new Picture();
