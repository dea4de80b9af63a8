// The passages of a pane's recording in order, who speaks in them, and which are being heard.
import { TAG_COLOURS } from "../../state/tagColours.svelte";
import type { Pane } from "../../state/pane.svelte";
import { definePaneState } from "../../state/paneState";
import type { Selection } from "../../state/selection.svelte";
import { passageOf, rangeFinder, speakerOf } from "./passages";
import { playerOf } from "./player.svelte";

/** The tags' colours, with those last that are like the playhead's or a plain bar's. */
const SPEAKER_COLOURS = [1, 3, 2, 4, 5, 6, 7, 8, 0].map((index) => TAG_COLOURS[index]);
/** A seek can land a hair before the time that was asked for. */
const SEEK_SLACK = 0.002;

class Transcript {
  #pane: Pane;
  /** In the order of their keys. Someone who has no passage yet is known only here. */
  named = $state.raw<string[]>([]);
  /** The passage that was begun at the playhead, and whose end is not settled. */
  open = $state.raw<Selection | null>(null);
  /** The speaker of the selected passage, from when it is chosen until it is stored. */
  chosen = $state.raw<{ selection: Selection; speaker: string } | null>(null);
  /** The speakers that passages which are not stored yet will be made with. */
  readonly drafted = new WeakMap<Selection, string>();
  /** The text field of the selected passage. */
  field: HTMLTextAreaElement | undefined;

  all = $derived.by(() => this.#pane.annotations.flatMap((view) => passageOf(view) ?? []));
  passages = $derived.by(() =>
    this.#pane.shown.flatMap((view) => {
      const passage = passageOf(view);
      return passage && !passage.isDependent ? passage : [];
    }),
  );
  speakers = $derived(
    [...new Set([...this.named, ...this.all.map(({ speaker }) => speaker)])].filter(Boolean),
  );

  #find = $derived(rangeFinder(this.passages));
  // As text, so that nothing that reads it runs again until another passage is reached.
  #heard = $derived.by(() => this.#find(playerOf(this.#pane).time + SEEK_SLACK).join());
  /** The indexes of the passages at the playhead. */
  heard = $derived(this.#heard ? this.#heard.split(",").map(Number) : []);

  /** The selection, if it is a passage of the transcript or is about to be one. */
  current = $derived.by(() => {
    const { selection } = this.#pane;
    if (!selection?.range || selection.regions.length > 0 || selection.parent) return null;
    return selection.view && passageOf(selection.view)?.isDependent !== false ? null : selection;
  });
  isEmpty = $derived(!this.current && this.all.length === 0);

  constructor(pane: Pane) {
    this.#pane = pane;
  }

  speakerIn(selection: Selection): string {
    if (this.chosen?.selection === selection) return this.chosen.speaker;
    return selection.view ? speakerOf(selection.view) : (this.drafted.get(selection) ?? "");
  }

  colourOf(speaker: string): string | undefined {
    return SPEAKER_COLOURS[this.speakers.indexOf(speaker) % SPEAKER_COLOURS.length];
  }
}

export const transcriptOf = definePaneState((pane) => new Transcript(pane));
