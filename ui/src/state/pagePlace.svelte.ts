// Where each pane's page stands in the library's tree.
import type { PagePlace } from "../kit/api/bindings";
import { call, unlessNotFound } from "../kit/api/call";
import type { Pane } from "./pane.svelte";
import { definePaneState } from "./paneState";
import { tree } from "./tree.svelte";

class Place {
  #pane: Pane;
  #known = $state.raw<{ canvas: number; place: PagePlace | null } | null>(null);
  #locating: Promise<PagePlace | null> = Promise.resolve(null);
  #turns: Promise<unknown> = Promise.resolve();

  constructor(pane: Pane) {
    this.#pane = pane;
  }

  /** Null until it is known, and for a canvas that is no longer in the library. */
  get current(): PagePlace | null {
    return this.#known && this.#known.canvas === this.#pane.canvas?.key ? this.#known.place : null;
  }

  locate(likely = this.current?.node): Promise<PagePlace | null> {
    const canvas = this.#pane.canvas?.key;
    const ask = async () => {
      if (canvas === undefined) return null;
      const place = (await unlessNotFound(call("page_place", { canvas, likely }))) ?? null;
      if (this.#locating === locating) this.#known = { canvas, place };
      // With its neighbours in hand, a page turns without waiting.
      for (const node of [place?.node, place?.previous, place?.next])
        if (node) tree.pages.get(node);
      return place;
    };
    const locating: Promise<PagePlace | null> = ask();
    return (this.#locating = locating);
  }

  /** Runs each turn from the page that the one before it opened, so that no quick press is lost. */
  async inTurn(turn: (place: PagePlace | null) => Promise<{ shown?: Promise<void> }>) {
    const begun = this.#turns.then(() => this.#locating).then(turn);
    // The failure goes to the caller, through `begun`.
    this.#turns = begun.catch(() => {});
    await (
      await begun
    ).shown;
  }
}

export const placeOf = definePaneState((pane) => new Place(pane));
