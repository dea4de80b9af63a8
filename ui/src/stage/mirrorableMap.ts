// An OpenLayers map that can be shown mirrored. The map itself knows nothing of it: its element is
// flipped by CSS, and the pointer's position is flipped back.
import OlMap from "ol/Map";

export class MirrorableMap extends OlMap {
  #mirrored = false;

  get mirrored(): boolean {
    return this.#mirrored;
  }

  set mirrored(mirrored: boolean) {
    this.#mirrored = mirrored;
    this.getViewport()?.style.setProperty("transform", mirrored ? "scaleX(-1)" : "");
  }

  override getEventPixel(event: Parameters<OlMap["getEventPixel"]>[0]): number[] {
    const [x = 0, y = 0] = super.getEventPixel(event);
    return [this.#mirrored ? (this.getSize()?.[0] ?? 0) - x : x, y];
  }

  /** A map asks for its tiles after a frame, so even those in hand would miss it. */
  loadTilesNow() {
    this.renderSync();
    this.handlePostRender();
  }
}
