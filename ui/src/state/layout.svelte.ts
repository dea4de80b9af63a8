// The sizes of the panels and whether they are open, kept with the project.
import { ViewState } from "./viewState";

const DEFAULTS = {
  libraryOpen: true,
  libraryWidth: 236,
  annotationsOpen: true,
  annotationsWidth: 296,
  textOpen: false,
  textWidth: 320,
  editorHeight: 350,
  timelineHeight: 210,
};

class Layout {
  panels = $state({ ...DEFAULTS });
  #stored = new ViewState<typeof DEFAULTS>("layout");

  async restore() {
    this.panels = { ...DEFAULTS, ...(await this.#stored.read()) };
  }

  remember() {
    this.#stored.write(this.panels);
  }
}

export const layout = new Layout();
