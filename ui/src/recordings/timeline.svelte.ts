import { clamp } from "../geometry/points";
import { player } from "./player.svelte";

const SHORTEST_SPAN = 1;

/** The stretch of the recording that the timeline shows. */
class Timeline {
  #from = $state(0);
  /** Null shows all of it, however long that turns out to be. */
  #span = $state<number | null>(null);

  get span(): number {
    return this.#span ?? Math.max(player.duration, SHORTEST_SPAN / 10);
  }

  get from(): number {
    return this.#from;
  }

  set from(time: number) {
    this.#from = clamp(time, 0, Math.max(0, player.duration - this.span));
  }

  fit() {
    this.#span = null;
    this.#from = 0;
  }

  /** `about` stays where it is on screen. */
  zoom(factor: number, about = clamp(player.time, this.from, this.from + this.span)) {
    const share = (about - this.from) / this.span;
    const span = Math.max(SHORTEST_SPAN, this.span / factor);
    if (span >= player.duration) return this.fit();
    this.#span = span;
    this.from = about - share * span;
  }

  reveal(time: number) {
    if (time < this.from || time > this.from + this.span) this.from = time - this.span / 10;
  }
}

export const timeline = new Timeline();
