import { SvelteSet } from "svelte/reactivity";
import { page } from "../annotations/page.svelte";
import type { AnnotationView, Remote, SyncStanding, SyncStatus } from "../api/bindings";
import { call } from "../api/call";

/** The project's remotes, and how its annotations stand with them. */
class Remotes {
  list = $state.raw<Remote[]>([]);
  status = $state.raw<SyncStatus>({ remotes: 0, waiting: 0, conflicts: 0, refused: 0 });
  /** By name: those whose last sync found the sign-in missing or expired. */
  signedOut = new SvelteSet<string>();
  #standings = $state.raw(new Map<number, SyncStanding>());

  standingOf(view: AnnotationView | null | undefined): SyncStanding | undefined {
    return view ? this.#standings.get(view.key) : undefined;
  }

  isLocked(view: AnnotationView | null | undefined): boolean {
    return this.standingOf(view)?.editable === false;
  }

  async refresh() {
    [this.list, this.status] = await Promise.all([call("remotes", {}), call("sync_status", {})]);
    await this.refreshStandings();
  }

  async refreshStandings() {
    const canvas = page.canvas?.key;
    const wanted = canvas !== undefined && this.list.length > 0;
    const standings = wanted ? await call("sync_standings", { canvas }) : [];
    if (canvas === page.canvas?.key)
      this.#standings = new Map(standings.map((one) => [one.key, one]));
  }
}

export const remotes = new Remotes();
