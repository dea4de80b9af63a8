// Whether a folder's light table or table stands in for the page, and whether descriptions are shown.
import { TOP, tree } from "./tree.svelte";

class Overview {
  view = $state<"lightTable" | "descriptions" | null>(null);
  describing = $state(false);
  #folder = $state(TOP);

  /** The folder or document that is shown. */
  get folder(): number {
    return tree.entries.has(this.#folder) ? this.#folder : TOP;
  }

  set folder(key: number) {
    this.#folder = key;
  }

  /** Shows the first of the `chosen` nodes, or for a page what it lies in. Asked for again, it closes. */
  toggle(view: "lightTable" | "descriptions", [chosen]: number[]) {
    if (this.view === null && chosen !== undefined)
      this.folder = tree.entries.has(chosen) ? chosen : (tree.pages.get(chosen)?.parent ?? TOP);
    this.view = this.view === view ? null : view;
  }

  reset() {
    this.view = null;
    this.describing = false;
  }
}

export const overview = new Overview();
