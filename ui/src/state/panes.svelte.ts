// The window's panes, and how a component finds the one that it is in.
import { getContext, setContext } from "svelte";
import { provideActions } from "../kit/actions/actionSet";
import { Pane } from "./pane.svelte";

class Panes {
  all = $state.raw<Pane[]>([]);
  #active = $state.raw<Pane>();

  /** The one that the menus and the keys act on. */
  get active(): Pane {
    if (!this.#active) throw new Error("there is no pane yet");
    return this.#active;
  }

  /** The new pane becomes the active one. Not to be called while a component is being set up. */
  add(): Pane {
    this.#active = new Pane();
    this.all = [...this.all, this.#active];
    return this.#active;
  }
}

export const panes = new Panes();

/** Hands a pane, and its actions, to everything inside the calling component. */
export function providePane(pane: Pane) {
  setContext(Pane, pane);
  provideActions(pane.actions);
}

export const usePane = () => getContext<Pane>(Pane);
