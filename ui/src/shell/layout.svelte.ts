import { Remembered } from "../project/remembered";

const DEFAULTS = {
  libraryOpen: true,
  libraryWidth: 236,
  annotationsOpen: true,
  annotationsWidth: 296,
  editorHeight: 350,
  timelineHeight: 210,
};

/** The sizes of the panels, kept with the project. */
class Layout {
  panels = $state({ ...DEFAULTS });
  #stored = new Remembered<typeof DEFAULTS>("layout");

  async restore() {
    this.panels = { ...DEFAULTS, ...(await this.#stored.read()) };
  }

  remember() {
    this.#stored.write(this.panels);
  }

  flush() {
    return this.#stored.flush();
  }
}

export const layout = new Layout();
