import type {
  AnnotationView,
  Body,
  CanvasView,
  Edit,
  Keep,
  NewBody,
  Region,
  Review,
  TimeRange,
} from "../api/bindings";
import { asFailure, call } from "../api/call";
import type { Mark } from "../documents/marked.svelte";
import { notices } from "../feedback/notices.svelte";
import { isWorld } from "../library/canvasState";
import { placeOfShape, withPlaceDrawn } from "../maps/places";
import { rangeOf } from "../recordings/time";
import { type Draft, saveQueue } from "./saveQueue";
import { TextConflict } from "./textConflict";

interface Owner {
  /** The backend answered a write with this state of the annotation. */
  accept(canvas: number, view: AnnotationView): void;
  deselect(selection: Selection): void;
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
  /** Regions as the person has them on screen, ahead of the backend. */
  #ahead = $state.raw<Region[]>([]);
  #owner: Owner;
  /** Stands for the annotation in the keys of its writes, for as long as it has no id. */
  #provisional = crypto.randomUUID();

  #onWorld: boolean;
  #mark: Mark | null = null;
  #timeAhead = $state.raw<TimeRange | null>(null);

  constructor(
    owner: Owner,
    canvas: CanvasView,
    view: AnnotationView | null,
    parent = view?.parent,
  ) {
    this.parent = parent;
    this.#owner = owner;
    this.canvas = canvas.key;
    this.#onWorld = isWorld(canvas);
    this.view = view;
  }

  get regions(): Region[] {
    const latest = (region: Region) =>
      this.#ahead.find(({ target }) => target === region.target) ?? region;
    return this.view?.regions.map(latest) ?? this.#ahead;
  }

  get range(): TimeRange | undefined {
    return this.#timeAhead ?? (this.view ? rangeOf(this.view) : undefined);
  }

  /** The key of a write to one part. It is the same when the annotation is selected again. */
  #key(part: string): string {
    const provisional = `${this.#provisional} ${part}`;
    return !this.view || saveQueue.isWaiting(provisional) ? provisional : `${this.view.id} ${part}`;
  }

  #accept(view: AnnotationView) {
    this.view = this.#onWorld ? withPlaceDrawn(view) : view;
    this.#owner.accept(this.canvas, view);
  }

  #creation(bodies: NewBody[], place?: string): Promise<AnnotationView> {
    const { canvas, parent } = this;
    const [mark, shape] = [this.#mark, this.#ahead[0]?.shape];
    if (parent) return call("reply", { id: parent, bodies });
    if (mark && "span" in mark) return call("annotate_passage", { canvas, bodies, ...mark });
    if (mark) return call("annotate_cells", { canvas, bodies, ...mark });
    const selector = this.#onWorld
      ? { place: place ?? (shape && placeOfShape(shape)) }
      : { shape, time: this.#timeAhead };
    return call("create_annotation", { canvas, bodies, ...selector });
  }

  async #create(bodies: NewBody[], place?: string) {
    this.#accept(await this.#creation(bodies, place));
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
    const { id, value } = body;
    if (!this.view) {
      if (value) await this.#create([body]);
    } else {
      const { canvas, view } = this;
      const { changed } = await call("annotations", { canvas, since: view.revision });
      const latest = changed.find((other) => other.id === view.id);
      if (latest) this.#accept(latest);
      const stored = this.view.bodies.find((other) => other.id === id);
      const theirs = stored?.value ?? "";
      if (theirs !== value && theirs !== draft.base) {
        throw new TextConflict(theirs, (keep) => this.#settle(key, body, theirs, keep));
      }
      const edit: Edit = stored ? { op: "setBody", id, value } : { op: "addBody", body };
      if (theirs !== value) await this.#edit(view, edit, gesture);
    }
    draft.base = value;
  }

  #settle(key: string, body: NewBody, theirs: string, keep: Keep) {
    const draft = saveQueue.draft(key);
    if (!draft) return;
    if (keep === "mine") {
      draft.base = theirs;
      return void saveQueue.retry([key]);
    }
    saveQueue.discard([key]);
    if (keep === "both") this.#saveNewBody({ ...body, id: crypto.randomUUID(), value: draft.text });
  }

  #saveNewBody(body: NewBody) {
    const draft = { text: body.value, base: "" };
    saveQueue.saveNow(this.#key(body.id), { run: () => this.#addBody(body), draft });
  }

  /** Stores a change of selector that is on screen already; `settle` takes it off again. */
  #select(part: string, edit: Edit | null, gesture: string | null, settle: () => void) {
    const abandon = () => {
      settle();
      if (!this.view) this.#owner.deselect(this);
    };
    const run = async () => {
      try {
        if (!this.view) await this.#create([]);
        else if (edit) await this.#edit(this.view, edit, gesture);
      } catch (error) {
        // Trying again cannot mend a selector that was refused.
        if (asFailure(error).code !== "invalid") throw error;
        notices.fail(error);
      }
      abandon();
    };
    saveQueue.saveNow(this.#key(part), { run, onDiscard: abandon });
  }

  /** `time` is for a shape that is new on a film. */
  setShape(region: Region, gesture: string | null = null, time?: TimeRange) {
    const { target, shape } = region;
    this.#ahead = [...this.#ahead.filter((other) => other.target !== target), region];
    if (time) this.#timeAhead = time;
    const edit: Edit = this.#onWorld
      ? { op: "setPlace", place: placeOfShape(shape) }
      : { op: "setShape", target, shape };
    this.#select(`shape ${target}`, edit, gesture, () => {
      this.#ahead = this.#ahead.filter((other) => other !== region);
      if (this.#timeAhead === time) this.#timeAhead = null;
    });
  }

  /** For an annotation that is new on a text or a table. */
  setMark(mark: Mark) {
    this.#mark = mark;
    this.#select("mark", null, null, () => {});
  }

  setTime(range: TimeRange) {
    this.#timeAhead = range;
    const edit: Edit = { op: "setTime", target: this.regions[0]?.target ?? 0, range };
    this.#select("time", edit, null, () => {
      if (this.#timeAhead === range) this.#timeAhead = null;
    });
  }

  /** For a typed place. Rejects if it is refused, so that its field can say why. */
  setPlace(place: string) {
    return saveQueue.run(() =>
      this.view ? this.#edit(this.view, { op: "setPlace", place }, null) : this.#create([], place),
    );
  }

  /** What is typed in a body's field and not yet stored. */
  typed(id: string): string | undefined {
    return saveQueue.draft(this.#key(id))?.text;
  }

  type(body: NewBody, gesture: string) {
    const key = this.#key(body.id);
    const base = this.view?.bodies.find(({ id }) => id === body.id)?.value ?? "";
    // One draft serves all the writes to a field, so that each starts from what the last stored.
    const draft = saveQueue.draft(key) ?? { text: body.value, base };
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
