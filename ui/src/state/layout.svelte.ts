// The sizes of the panels and whether they are open, kept with the project.
import { ViewState } from "./viewState";

const DEFAULTS = {
  libraryOpen: true,
  libraryWidth: 236,
  annotationsOpen: true,
  annotationsWidth: 296,
  textOpen: false,
  secondTextOpen: false,
  textWidth: 320,
  editorHeight: 350,
  /** Typing starts in a transcription, since that is what was written last. */
  transcribing: false,
  timelineHeight: 210,
  spectrogram: false,
  captions: true,
  /** How much of the stage a second pane takes, and whether it lies below the first. */
  secondShare: 0.5,
  panesStacked: false,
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
