// Which annotations of a pane have links, and the making and removing of one.
import type { Relation } from "../../kit/api/bindings";
import { call, unlessNotFound } from "../../kit/api/call";
import { oneAtATime } from "../../kit/api/oneAtATime";
import type { Pane } from "../../state/pane.svelte";
import { definePaneState } from "../../state/paneState";
import { saveQueue } from "../../state/saveQueue";

class Related {
  /** A new set after every change to the project, since a link's other end may be anywhere. */
  ids = $state.raw(new Set<string>());
  #pane: Pane;

  constructor(pane: Pane) {
    this.#pane = pane;
  }

  refresh = oneAtATime(async () => {
    const canvas = this.#pane.canvas?.key;
    const ids = canvas === undefined ? [] : await unlessNotFound(call("related_on", { canvas }));
    if (ids?.length || this.ids.size > 0) this.ids = new Set(ids);
  });
}

export const relatedOf = definePaneState((pane) => new Related(pane));

export const unlink = ({ id }: Relation) =>
  saveQueue.run(() => call("delete_annotations", { ids: [id] }));
