import { Remembered } from "../project/remembered";
import type { Viewpoint } from "./surface";

/** How each page was last looked at. That of the last page outlives the window. */
class Viewpoints {
  #byCanvas = new Map<number, Viewpoint>();
  #last = new Remembered<{ canvas: number; viewpoint: Viewpoint }>("place");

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

  flush() {
    return this.#last.flush();
  }
}

export const viewpoints = new Viewpoints();
