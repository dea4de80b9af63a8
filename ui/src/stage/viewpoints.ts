// The zoom, place and angle at which each canvas was last seen. The last is kept with the project.
import { ViewState } from "../state/viewState";
import type { Viewpoint } from "./surface";

class Viewpoints {
  #byCanvas = new Map<number, Viewpoint>();
  #last = new ViewState<{ canvas: number; viewpoint: Viewpoint }>("place");

  /** Resolves to the page that was open last. */
  async restore(): Promise<number | null> {
    this.#byCanvas.clear();
    const { canvas, viewpoint } = await this.#last.read();
    if (canvas === undefined || !viewpoint) return null;
    this.#byCanvas.set(canvas, viewpoint);
    return canvas;
  }

  of(canvas: number): Viewpoint | undefined {
    return this.#byCanvas.get(canvas);
  }

  note(canvas: number, viewpoint: Viewpoint) {
    this.#byCanvas.set(canvas, viewpoint);
    this.#last.write({ canvas, viewpoint });
  }
}

export const viewpoints = new Viewpoints();
