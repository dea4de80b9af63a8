// The window's panes, and how a component finds the one that it is in.
import { getContext, setContext } from "svelte";
import { provideActions } from "../kit/actions/actionSet";
import { notices } from "../kit/notices/notices.svelte";
import { Pane } from "./pane.svelte";

class Panes {
  all = $state.raw<Pane[]>([]);
  #active = $state.raw<Pane>();

  /** The one that the menus and the keys act on. */
  get active(): Pane {
    if (!this.#active) throw new Error("there is no pane yet");
    return this.#active;
  }

  set active(pane: Pane) {
    if (this.all.includes(pane)) this.#active = pane;
  }

  get first(): Pane {
    return this.all[0] ?? this.active;
  }

  get isSplit(): boolean {
    return this.all.length > 1;
  }

  otherThan(pane: Pane): Pane | undefined {
    return this.all.find((other) => other !== pane);
  }

  /** Not to be called while a component is being set up. */
  add(): Pane {
    const pane = new Pane();
    this.all = [...this.all, pane];
    this.#active ??= pane;
    return pane;
  }

  /** Does not wait for a change to be announced. A write may call it: it is next in the queue. */
  showChanges() {
    for (const pane of this.all) pane.catchUp().catch(notices.fail);
  }

  keepOnly(kept: Pane) {
    for (const pane of this.all) if (pane !== kept) pane.close();
    this.all = [kept];
    this.#active = kept;
  }
}

export const panes = new Panes();

/** Hands a pane, and its actions, to everything inside the calling component. */
export function providePane(pane: Pane) {
  setContext(Pane, pane);
  provideActions(pane.actions);
}

export const usePane = () => getContext<Pane>(Pane);
