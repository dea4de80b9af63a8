// Lets a higher layer keep state of its own for each pane, such as a tool or a player.
import type { Pane } from "./pane.svelte";

const initialisers: ((pane: Pane) => void)[] = [];

/** Call this at the top level of a module. It returns the way to get a pane's value. */
export function definePaneState<Value>(create: (pane: Pane) => Value): (pane: Pane) => Value {
  const values = new WeakMap<Pane, Value>();
  initialisers.push((pane) => values.set(pane, create(pane)));
  return (pane) => {
    const value = values.get(pane);
    if (value === undefined) throw new Error("this state was defined after the pane was made");
    return value;
  };
}

/**
 * All of it is made with the pane, not on first use: Svelte ties derived state to the effect that
 * creates it, and would stop updating it when that component is removed.
 */
export function createPaneState(pane: Pane) {
  for (const initialise of initialisers) initialise(pane);
}
