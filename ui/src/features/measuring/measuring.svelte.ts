// A pane's measuring line, and the scale of its page.
import type { Point, Shape } from "../../kit/api/bindings";
import { call, unlessNotFound } from "../../kit/api/call";
import { t } from "../../kit/messages/t";
import { stageOf } from "../../stage/stage.svelte";
import { pageViews } from "../../state/pageViews";
import type { Pane } from "../../state/pane.svelte";
import { definePaneState } from "../../state/paneState";

class Measuring {
  /** The last line that was measured. */
  line = $state.raw<Shape | null>(null);
  #pane: Pane;
  #fromFile = $state.raw<Point | null>(null);

  constructor(pane: Pane) {
    this.#pane = pane;
  }

  /** Millimetres to a canvas unit. A ruler in the picture is trusted over what the file says. */
  get scale(): { from: "ruler" | "file"; millimetres: Point } | null {
    const ruler = pageViews.of(this.#pane.canvas).millimetresPerUnit;
    if (ruler) return { from: "ruler", millimetres: [ruler, ruler] };
    return this.#fromFile && { from: "file", millimetres: this.#fromFile };
  }

  get isOn(): boolean {
    return stageOf(this.#pane).areaRequest?.receive === this.#receive;
  }

  async open(canvas: number | undefined) {
    this.#fromFile = this.line = null;
    if (canvas === undefined) return;
    const resolution = await unlessNotFound(call("page_resolution", { canvas }));
    if (canvas === this.#pane.canvas?.key) this.#fromFile = resolution;
  }

  #receive = (line: Shape | null) => {
    this.line = line;
    stageOf(this.#pane).askForArea("line", t("hint.measure"), this.#receive);
  };

  toggle() {
    if (this.isOn) stageOf(this.#pane).chooseTool(null);
    else this.#receive(null);
  }
}

export const measuringOf = definePaneState((pane) => new Measuring(pane));
