// What the backend knows of a selected annotation's place, for the parts of the editor that show it.
import { untrack } from "svelte";
import type { PlaceFacts } from "../../kit/api/bindings";
import { call, unlessNotFound } from "../../kit/api/call";
import { notices } from "../../kit/notices/notices.svelte";
import { definePaneState } from "../../state/paneState";
import type { Selection } from "../../state/selection.svelte";
import { worldLayers } from "./worldLayers.svelte";

class KnownFacts {
  #known = $state.raw<{ selection: Selection; facts: PlaceFacts | null } | null>(null);

  of(selection: Selection): PlaceFacts | null {
    return this.#known?.selection === selection ? this.#known.facts : null;
  }

  /** For an effect, which then runs again when the annotation changes or its sheet is moved. */
  follow(selection: Selection) {
    const { canvas, view } = selection;
    void worldLayers.placedScanOf(canvas);
    if (!view) return;
    let isWanted = true;
    untrack(() => unlessNotFound(call("place_facts", { canvas, id: view.id }))).then(
      (facts) => isWanted && (this.#known = { selection, facts }),
      notices.fail,
    );
    return () => (isWanted = false);
  }
}

export const placeFactsOf = definePaneState(() => new KnownFacts());
