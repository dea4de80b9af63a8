// The zoom, place and angle at which each canvas was last seen. Each pane's last is kept with the project.
import type { Pane } from "../state/pane.svelte";
import { panes } from "../state/panes.svelte";
import { ViewState } from "../state/viewState";
import type { Viewpoint } from "./surface";

class PaneViewpoints {
  byCanvas = new Map<number, Viewpoint>();
  last: ViewState<{ canvas: number; viewpoint?: Viewpoint }>;

  constructor(name: string) {
    this.last = new ViewState(name);
  }

  async restore(): Promise<number | null> {
    this.byCanvas.clear();
    const { canvas, viewpoint } = await this.last.read();
    if (canvas === undefined) return null;
    if (viewpoint) this.byCanvas.set(canvas, viewpoint);
    return canvas;
  }
}

class Viewpoints {
  #first = new PaneViewpoints("place");
  #second = new PaneViewpoints("second place");

  #in(pane: Pane): PaneViewpoints {
    return pane === panes.first ? this.#first : this.#second;
  }

  /** Resolves to the page that was open last in the first pane. */
  async restore(): Promise<number | null> {
    return (await Promise.all([this.#first.restore(), this.#second.restore()]))[0];
  }

  of(canvas: number, pane: Pane): Viewpoint | undefined {
    return this.#in(pane).byCanvas.get(canvas);
  }

  /** For a canvas that may have no viewpoint, and is still the one to come back to. */
  noteOpen(pane: Pane, canvas: number) {
    this.#in(pane).last.write({ canvas, viewpoint: this.of(canvas, pane) });
  }

  note(pane: Pane, canvas: number, viewpoint: Viewpoint) {
    this.#in(pane).byCanvas.set(canvas, viewpoint);
    this.#in(pane).last.write({ canvas, viewpoint });
  }
}

export const viewpoints = new Viewpoints();
