// The part of a recording that its timeline shows.
import { clamp } from "../../kit/geometry/points";
import { definePaneState } from "../../state/paneState";
import { type Player, playerOf } from "./player.svelte";

const SHORTEST_SPAN = 1;

export interface ZoomedPart {
  from: number;
  span: number | null;
}

class TimelineZoom {
  #player: Player;
  #from = $state(0);
  /** Null shows all of it, however long that turns out to be. */
  #span = $state<number | null>(null);

  constructor(player: Player) {
    this.#player = player;
  }

  get span(): number {
    return this.#span ?? Math.max(this.#player.duration, SHORTEST_SPAN / 10);
  }

  get from(): number {
    return this.#from;
  }

  set from(time: number) {
    this.#from = clamp(time, 0, Math.max(0, this.#player.duration - this.span));
  }

  get part(): ZoomedPart {
    return { from: this.#from, span: this.#span };
  }

  set part({ from, span }: ZoomedPart) {
    [this.#from, this.#span] = [from, span];
  }

  fit() {
    this.#span = null;
    this.#from = 0;
  }

  /** `about` stays where it is on screen. */
  zoomBy(factor: number, about = clamp(this.#player.time, this.from, this.from + this.span)) {
    const share = (about - this.from) / this.span;
    const span = Math.max(SHORTEST_SPAN, this.span / factor);
    if (span >= this.#player.duration) return this.fit();
    this.#span = span;
    this.from = about - share * span;
  }

  reveal(time: number) {
    if (time < this.from || time > this.from + this.span) this.from = time - this.span / 10;
  }
}

export const timelineZoomOf = definePaneState((pane) => new TimelineZoom(playerOf(pane)));
