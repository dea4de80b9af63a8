// The tags that the number keys apply.
import { call } from "../../kit/api/call";
import { tagEach, untagEach } from "../../state/manyEdits.svelte";
import type { Pane } from "../../state/pane.svelte";
import { ViewState } from "../../state/viewState";

export const DIGITS = [..."123456789"];

/** `source` is the IRI of a vocabulary's term. */
type ByKey = Partial<Record<string, { tag: string; source?: string }>>;

class TagKeys {
  #byKey = $state.raw<ByKey>({});
  #stored = new ViewState<ByKey>("tag keys");

  async restore() {
    this.#byKey = await this.#stored.read();
  }

  keyOf(tag: string): string | null {
    return DIGITS.find((key) => this.#byKey[key]?.tag === tag) ?? null;
  }

  /** A tag has one key, and a key one tag. */
  async assign(tag: string, key: string | null) {
    const terms = key === null ? [] : await call("terms", { typed: tag });
    const source = terms.find(({ label }) => label === tag)?.iri;
    const others = Object.entries(this.#byKey).filter(([, one]) => one?.tag !== tag);
    this.#byKey = Object.fromEntries(key === null ? others : [...others, [key, { tag, source }]]);
    this.#stored.write(this.#byKey);
  }

  /** Tags the selection, or untags it if all of it has the tag. False if the key means nothing now. */
  press({ selection, selected }: Pane, key: string): boolean {
    const { tag, source } = (DIGITS.includes(key) && this.#byKey[key]) || {};
    if (tag === undefined || (!selection && selected.length === 0)) return false;
    if (selection && !selection.view) selection.addTag(tag, source);
    else if (selected.every(({ tags }) => tags.includes(tag))) untagEach(selected, tag);
    else tagEach(selected, tag, source);
    return true;
  }
}

export const tagKeys = new TagKeys();
