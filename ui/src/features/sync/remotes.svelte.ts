// The project's remotes, and the sync state of its annotations.
import { SvelteSet } from "svelte/reactivity";
import type { AnnotationSync, AnnotationView, Remote, SyncStatus } from "../../kit/api/bindings";
import { call, unlessNotFound } from "../../kit/api/call";
import { oneAtATime } from "../../kit/api/oneAtATime";
import { panes } from "../../state/panes.svelte";

/** It holds the sync state only of annotations on the canvases that are open. */
class Remotes {
  list = $state.raw<Remote[]>([]);
  status = $state.raw<SyncStatus>({ remotes: 0, waiting: 0, conflicts: 0, refused: 0 });
  /** By name: those whose last sync found the sign-in missing or expired. */
  signedOut = new SvelteSet<string>();
  /** By name: those whose last sync could not reach the server. */
  unreachable = new SvelteSet<string>();
  #byAnnotation = $state.raw(new Map<number, AnnotationSync>());

  syncInfoOf(view: AnnotationView | null | undefined): AnnotationSync | undefined {
    return view ? this.#byAnnotation.get(view.key) : undefined;
  }

  refresh = oneAtATime(async () => {
    [this.list, this.status] = await Promise.all([call("remotes", {}), call("sync_status", {})]);
    await this.refreshSyncInfo();
  });

  refreshSyncInfo = oneAtATime(async () => {
    const open = this.list.length > 0 ? panes.all.flatMap(({ canvas }) => canvas?.key ?? []) : [];
    const lists = await Promise.all(
      open.map((canvas) => unlessNotFound(call("annotation_sync_states", { canvas }))),
    );
    this.#byAnnotation = new Map(lists.flatMap((list) => list ?? []).map((one) => [one.key, one]));
  });
}

export const remotes = new Remotes();
