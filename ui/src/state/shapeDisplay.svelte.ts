// Which annotations are hidden or locked, and whether shapes are labelled. This is a person's own
// way of looking: it is kept with the project, and never exported or synced.
import type { AnnotationView } from "../kit/api/bindings";
import { ViewState } from "./viewState";

const LISTS = ["hiddenTags", "hiddenAuthors", "hiddenIds", "lockedIds"] as const;
export type DisplayList = (typeof LISTS)[number];
type Stored = Record<DisplayList, string[]> & { labelled: boolean };

const NOTHING: Stored = {
  hiddenTags: [],
  hiddenAuthors: [],
  hiddenIds: [],
  lockedIds: [],
  labelled: false,
};

/** The empty name stands for no author, and for no tag. */
export const authorOf = ({ creator }: AnnotationView) => creator?.name ?? creator?.id ?? "";
export const tagsOf = ({ tags }: AnnotationView) => (tags.length > 0 ? tags : [""]);

class ShapeDisplay {
  #state = $state.raw(NOTHING);
  #stored = new ViewState<Stored>("shapes");
  #sets = $derived(new Map(LISTS.map((list) => [list, new Set(this.#state[list])])));

  async restore() {
    this.#state = { ...NOTHING, ...(await this.#stored.read()) };
  }

  #change(change: Partial<Stored>) {
    this.#state = { ...this.#state, ...change };
    this.#stored.write(this.#state);
  }

  get labelled(): boolean {
    return this.#state.labelled;
  }

  set labelled(labelled: boolean) {
    this.#change({ labelled });
  }

  has(list: DisplayList, name: string): boolean {
    return this.#sets.get(list)?.has(name) ?? false;
  }

  set(list: DisplayList, names: string[], isIn: boolean) {
    const given = new Set(names);
    const others = this.#state[list].filter((name) => !given.has(name));
    this.#change({ [list]: isIn ? [...others, ...given] : others });
  }

  isLocked({ id }: AnnotationView): boolean {
    return this.has("lockedIds", id);
  }

  get hidesAny(): boolean {
    const { hiddenTags, hiddenAuthors, hiddenIds } = this.#state;
    return hiddenTags.length + hiddenAuthors.length + hiddenIds.length > 0;
  }

  /** The same list if nothing in it is hidden. One with several tags shows while any of them does. */
  unhidden(views: AnnotationView[]): AnnotationView[] {
    if (!this.hidesAny) return views;
    const shown = views.filter(
      (view) =>
        !this.has("hiddenIds", view.id) &&
        !this.has("hiddenAuthors", authorOf(view)) &&
        tagsOf(view).some((tag) => !this.has("hiddenTags", tag)),
    );
    return shown.length === views.length ? views : shown;
  }

  showAll() {
    this.#change({ hiddenTags: [], hiddenAuthors: [], hiddenIds: [] });
  }
}

export const shapeDisplay = new ShapeDisplay();
