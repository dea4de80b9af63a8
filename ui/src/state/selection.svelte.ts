// The selected annotation of a pane, and every write to it.
import type {
  AnnotationView,
  Body,
  CanvasView,
  Edit,
  EngineName,
  Keep,
  NewBody,
  Region,
  Review,
  TimeRange,
} from "../kit/api/bindings";
import { asFailure, call } from "../kit/api/call";
import { textOfHtml } from "../kit/html/textOfHtml";
import { notices } from "../kit/notices/notices.svelte";
import { rangeOf } from "../kit/time/time";
import { type CanvasKindDefinition, kindOf } from "./canvasKinds";
import { isHtml } from "./describe";
import { isReadOnly } from "./extensions";
import type { Pane } from "./pane.svelte";
import { type Draft, saveQueue } from "./saveQueue";
import { shapeDisplay } from "./shapeDisplay.svelte";
import { TextConflict } from "./textConflict";

/** A part of a canvas that is not a shape or a time, and knows how to annotate itself. */
export interface DraftSelector {
  annotate(canvas: number, bodies: NewBody[]): Promise<AnnotationView>;
}

/**
 * The annotation being worked on, and the writes to it. It exists before the backend has it, so
 * that typing can start the moment a shape is finished, and its writes outlive a page turn.
 */
export class Selection {
  readonly canvas: number;
  /** The id of the annotation that this one replies to. */
  readonly parent: string | undefined;
  /** Null until it is stored. A note on the whole page is stored once it has a body. */
  view = $state.raw<AnnotationView | null>(null);
  /** Regions that are on screen and not stored yet. */
  #unsavedRegions = $state.raw<Region[]>([]);
  #pane: Pane;
  /** Stands for the annotation in the keys of its writes, for as long as it has no id. */
  #temporaryId = crypto.randomUUID();
  #kind: CanvasKindDefinition | undefined;
  #draftSelector: DraftSelector | null = null;
  /** A time range that is on screen and not stored yet. */
  #unsavedTime = $state.raw<TimeRange | null>(null);
  #preparedTime: TimeRange | null = null;

  constructor(pane: Pane, canvas: CanvasView, view: AnnotationView | null, parent = view?.parent) {
    this.parent = parent;
    this.#pane = pane;
    this.canvas = canvas.key;
    this.#kind = kindOf(canvas);
    this.view = view;
  }

  get regions(): Region[] {
    const latest = (region: Region) =>
      this.#unsavedRegions.find(({ target }) => target === region.target) ?? region;
    if (!this.view) return this.#unsavedRegions;
    return (this.#kind?.regionsNow?.(this.#pane, this.view) ?? this.view.regions).map(latest);
  }

  get readOnly(): boolean {
    return this.view !== null && isReadOnly(this.view);
  }

  /** Its shape must stay as it is, whether or not its words may be changed. */
  get isFixed(): boolean {
    return this.view !== null && (this.readOnly || shapeDisplay.isLocked(this.view));
  }

  get range(): TimeRange | undefined {
    return this.#unsavedTime ?? (this.view ? rangeOf(this.view) : undefined);
  }

  /** The key of a write to one part. It is the same when the annotation is selected again. */
  #key(part: string): string {
    const temporary = `${this.#temporaryId} ${part}`;
    return !this.view || saveQueue.isWaiting(temporary) ? temporary : `${this.view.id} ${part}`;
  }

  #accept(view: AnnotationView) {
    this.view = this.#kind?.withRegions?.(view) ?? view;
    this.#pane.accept(this.canvas, view);
  }

  #creation(bodies: NewBody[], place?: string): Promise<AnnotationView> {
    const { canvas, parent } = this;
    if (parent) return call("reply", { id: parent, bodies });
    if (this.#draftSelector) return this.#draftSelector.annotate(canvas, bodies);
    const shape = this.#unsavedRegions[0]?.shape;
    place ??= shape && this.#kind?.placeOfShape?.(shape);
    const selector = place ? { place } : { shape, time: this.#unsavedTime };
    return call("create_annotation", { canvas, bodies, ...selector });
  }

  async #create(bodies: NewBody[], place?: string) {
    this.#accept(await this.#creation(bodies, place));
    if (this.#unsavedTime === this.#preparedTime) this.#unsavedTime = null;
  }

  async #edit({ id }: AnnotationView, edit: Edit, gesture: string | null) {
    this.#accept(
      await call("edit_annotation", { canvas: this.canvas, id, edits: [edit], gesture }),
    );
  }

  async #addBody(body: NewBody) {
    if (this.view) await this.#edit(this.view, { op: "addBody", body }, null);
    else await this.#create([body]);
  }

  /** Stores typed text, unless someone else has changed that text since the typing began. */
  async #storeText(key: string, body: NewBody, draft: Draft, gesture: string) {
    const { value } = body;
    if (value === draft.base) return;
    if (this.view) {
      const args = { canvas: this.canvas, id: this.view.id, body, expected: draft.base, gesture };
      const answer = await call("set_body_text", args);
      this.#accept(answer);
      const stored = answer.bodies.find(({ id }) => id === body.id)?.value ?? "";
      if (stored !== value) {
        const theirs = draft.isHtml ? textOfHtml(stored) : stored;
        throw new TextConflict(theirs, (keep) => this.#resolveConflict(key, body, stored, keep));
      }
    } else await this.#create([body]);
    draft.base = value;
  }

  #resolveConflict(key: string, body: NewBody, theirs: string, keep: Keep) {
    const draft = saveQueue.draft(key);
    if (!draft) return;
    if (keep === "mine" && (theirs || !draft.isHtml)) {
      draft.base = theirs;
      return void saveQueue.retry([key]);
    }
    saveQueue.discard([key]);
    if (keep === "theirs") return;
    // A new note is Markdown, so one that was HTML is reduced to its words.
    const value = draft.isHtml ? textOfHtml(draft.text) : draft.text;
    this.#saveNewBody({ ...body, id: crypto.randomUUID(), value });
  }

  #saveNewBody(body: NewBody) {
    const draft = { text: body.value, base: "" };
    saveQueue.saveNow(this.#key(body.id), { run: () => this.#addBody(body), draft });
  }

  /** Stores a selector that is on screen already. `forget` drops the unsaved copy afterwards. */
  #saveSelector(part: string, edit: Edit | null, gesture: string | null, forget: () => void) {
    const finish = () => {
      forget();
      if (!this.view) this.#pane.deselect(this);
    };
    const own = edit && this.#kind?.ownWrite?.(this.#pane, edit);
    const run = async () => {
      try {
        const answer = this.view && own?.run(this.canvas, this.view, gesture);
        if (answer) this.#accept(await answer);
        else if (!this.view) await this.#create([]);
        else if (edit) await this.#edit(this.view, edit, gesture);
      } catch (error) {
        // Trying again cannot mend a selector that was refused.
        if (asFailure(error).code !== "invalid") throw error;
        notices.fail(error);
      }
      finish();
    };
    saveQueue.saveNow(this.#key(own ? `${part} ${own.name}` : part), { run, onDiscard: finish });
  }

  /** `time` is for a shape that is new on a video. */
  setShape(region: Region, gesture: string | null = null, time?: TimeRange) {
    const { target, shape } = region;
    this.#unsavedRegions = [
      ...this.#unsavedRegions.filter((other) => other.target !== target),
      region,
    ];
    if (time) this.#unsavedTime = time;
    const place = this.#kind?.placeOfShape?.(shape);
    const edit: Edit = place ? { op: "setPlace", place } : { op: "setShape", target, shape };
    this.#saveSelector(`shape ${target}`, edit, gesture, () => {
      this.#unsavedRegions = this.#unsavedRegions.filter((other) => other !== region);
      if (this.#unsavedTime === time) this.#unsavedTime = null;
    });
  }

  /** For an annotation that is new on a text or a table. */
  setDraftSelector(selector: DraftSelector) {
    this.#draftSelector = selector;
    this.#saveSelector("selector", null, null, () => {});
  }

  /** For a time range that is to be stored, by `selector`, only once something is put in it. */
  prepare(selector: DraftSelector, range: TimeRange) {
    this.#draftSelector = selector;
    this.#unsavedTime = this.#preparedTime = range;
  }

  setTime(range: TimeRange, gesture: string | null = null) {
    this.#preparedTime = null;
    this.#unsavedTime = range;
    const edit: Edit = { op: "setTime", target: this.regions[0]?.target ?? 0, range };
    this.#saveSelector("time", edit, gesture, () => {
      if (this.#unsavedTime === range) this.#unsavedTime = null;
    });
  }

  /** For a typed place. Rejects if it is refused, so that its field can say why. */
  setPlace(place: string) {
    return saveQueue.run(() =>
      this.view ? this.#edit(this.view, { op: "setPlace", place }, null) : this.#create([], place),
    );
  }

  /** On the world this moves it. Elsewhere it keeps its selector and gains a place, or with null loses it. */
  givePlace(place: string | null, name?: string) {
    return saveQueue.run(async () => {
      const { canvas, view } = this;
      if (view) this.#accept(await call("give_place", { canvas, id: view.id, place, name }));
    });
  }

  /** What is typed in a body's field and not yet stored. */
  typed(id: string): string | undefined {
    return saveQueue.draft(this.#key(id))?.text;
  }

  type(body: NewBody, gesture: string) {
    const key = this.#key(body.id);
    const stored = this.view?.bodies.find(({ id }) => id === body.id);
    // One draft serves all the writes to a field, so that each starts from what the last stored.
    const draft = saveQueue.draft(key) ?? {
      text: "",
      base: stored?.value ?? "",
      isHtml: isHtml(stored),
    };
    draft.text = body.value;
    saveQueue.saveSoon(key, { run: () => this.#storeText(key, body, draft, gesture), draft });
  }

  setReview(review: Review | null) {
    const run = async () => {
      if (this.view) await this.#edit(this.view, { op: "setReview", review }, null);
    };
    saveQueue.saveNow(this.#key("review"), { run });
  }

  /** `source` is the IRI of a vocabulary's term. The project ignores a tag that is there already. */
  addTag(value: string, source?: string) {
    this.#saveNewBody({ id: crypto.randomUUID(), purpose: "tagging", value, source });
  }

  /** It goes beside any transcription that is there already, and never replaces one. */
  addTranscription(value: string) {
    this.#saveNewBody({ id: crypto.randomUUID(), purpose: "transcribing", value });
  }

  /** The same for words that an engine has read, which is named as their author. */
  addMachineTranscription(text: string, engine: EngineName) {
    return saveQueue.run(async () => {
      const { canvas, view } = this;
      if (view)
        this.#accept(
          await call("add_machine_transcription", { canvas, id: view.id, text, engine }),
        );
    });
  }

  /** Rejects if the address is refused, so that its field can keep the text and say why. */
  addLink(value: string) {
    const body = { id: crypto.randomUUID(), purpose: "linking", value };
    return saveQueue.run(() => this.#addBody(body));
  }

  async #remove(id: string, gesture: string | null, when: (body: Body) => boolean) {
    if (!this.view?.bodies.some((body) => body.id === id && when(body))) return;
    await this.#edit(this.view, { op: "removeBody", id }, gesture);
  }

  removeBody(id: string) {
    saveQueue.saveNow(this.#key(id), { run: () => this.#remove(id, null, () => true) });
  }

  /** For when a field is left. It comes after the field's last text, which may not be stored yet. */
  removeIfEmpty(id: string, gesture: string) {
    const run = () => this.#remove(id, gesture, ({ value }) => value === "");
    saveQueue.saveNow(this.#key(`${id} left`), { run });
  }
}
