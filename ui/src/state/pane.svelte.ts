// A pane: one open canvas, with its annotations, its selection and its actions. A pane is a plain
// value, handed down by context, so any number of them can exist at once.
import { ActionSet } from "../kit/actions/actionSet";
import type { AnnotationView, CanvasView, Shape, TimeRange } from "../kit/api/bindings";
import { call, unlessNotFound } from "../kit/api/call";
import { oneAtATime } from "../kit/api/oneAtATime";
import { matcher } from "../kit/messages/format";
import { notices } from "../kit/notices/notices.svelte";
import { type CanvasKindDefinition, kindOf } from "./canvasKinds";
import { Crowd, type Holder } from "./crowd.svelte";
import { searchableText } from "./describe";
import { registered } from "./extensions";
import { fetchAnnotations, MOST_AT_ONCE } from "./fetchAnnotations";
import { createPaneState } from "./paneState";
import { saveQueue } from "./saveQueue";
import { type DraftSelector, Selection } from "./selection.svelte";
import { shapeDisplay } from "./shapeDisplay.svelte";
import { tagColours } from "./tagColours.svelte";
import { threaded } from "./threads";

/** Up to this many, a crowded page goes on to fetch all its annotations without being asked. */
const MOST_FETCHED_UNASKED = 20_000;

export class Pane implements Holder {
  readonly actions: ActionSet;
  /** The element that shows the pane, while it is on screen. */
  element: HTMLElement | undefined;
  canvas = $state.raw<CanvasView | null>(null);
  loaded = $state(false);
  /** In the order they were made, or of where they start in a recording or a text, with replies after what they answer. */
  annotations = $state.raw<AnnotationView[]>([]);
  /** While this is set, `annotations` has only some of them. `fetchAll` ends it. */
  crowd = $state.raw<Crowd | null>(null);
  /** Of all the canvas's annotations, held or not. */
  count = $derived(this.crowd?.count ?? this.annotations.length);
  hovered = $state.raw<AnnotationView | null>(null);
  /** Words or cells that the person has picked out, and has not annotated yet. */
  draftSelector = $state.raw<DraftSelector | null>(null);
  shapesHidden = $state(false);
  filter = $state("");
  unhidden = $derived(shapeDisplay.unhidden(this.annotations));
  /** Those that are not hidden and pass the filter, which the list and the stage both show. */
  shown = $derived.by(() => {
    if (!this.filter.trim()) return this.unhidden;
    const matches = matcher(this.filter);
    return this.unhidden.filter((view) => matches(searchableText(view)));
  });

  /** One annotation that is being edited, or the ids of several. */
  #chosen = $state.raw<Selection | string[] | null>(null);
  /** A selection of several, in the order they were chosen. Nothing out of sight is among them. */
  many = $derived.by(() => {
    if (!Array.isArray(this.#chosen)) return [];
    const shown = new Map(this.shown.map((view) => [view.id, view]));
    return this.#chosen.flatMap((id) => shown.get(id) ?? []);
  });
  /** Every selected annotation that is stored, be it one or many. */
  selected = $derived(this.selection?.view ? [this.selection.view] : this.many);
  selectedIds = $derived(this.selected.map(({ id }) => id));
  #selectedSet = $derived(new Set(this.selectedIds));

  #byId = new Map<string, AnnotationView>();
  #revision: number | null = null;
  /** The revision at which the canvas was loaded. Where the changes up to it were is not known. */
  #firstRevision = 0;
  /** Counts the canvases opened, so that a late answer for an earlier one can be ignored. */
  #opening = 0;
  #fetchingAll = $state.raw<Promise<void> | null>(null);
  #revealListeners = new Set<() => void>();

  constructor() {
    createPaneState(this);
    this.actions = new ActionSet(registered("actions").map((actionsFor) => actionsFor(this)));
  }

  /** Null while none is selected, and while several are. */
  get selection(): Selection | null {
    return Array.isArray(this.#chosen) ? null : this.#chosen;
  }

  /** The definition of the open canvas's kind. */
  get kind(): CanvasKindDefinition | undefined {
    return kindOf(this.canvas);
  }

  /** Gives the keyboard to the viewer, which marks the element to take it with `data-viewer`. */
  focus() {
    this.element?.querySelector<HTMLElement>("[data-viewer]")?.focus();
  }

  /** Has the viewer scroll, pan or seek to the selection. */
  revealSelection() {
    for (const reveal of this.#revealListeners) reveal();
  }

  /** For a viewer. Returns the way to unregister. */
  onReveal(reveal: () => void): () => void {
    this.#revealListeners.add(reveal);
    return () => this.#revealListeners.delete(reveal);
  }

  close() {
    void saveQueue.flush();
    this.canvas =
      this.#chosen =
      this.hovered =
      this.crowd =
      this.#fetchingAll =
      this.#revision =
        null;
    this.#opening += 1;
    this.loaded = false;
    this.annotations = [];
    this.#byId = new Map();
  }

  async open(canvas: CanvasView) {
    if (canvas.key === this.canvas?.key) return void (this.canvas = canvas);
    this.close();
    this.canvas = canvas;
    await this.catchUp();
  }

  /**
   * Fetches what changed, unless `revision` has been seen already. Resolves to false if the
   * change may have been on another canvas.
   */
  catchUp(revision = Infinity): Promise<boolean> {
    const [canvas, opening] = [this.canvas, this.#opening];
    return saveQueue.inOrder(async () => {
      // Once the page has been left this stays false, even if it is opened again.
      const isOpen = () => opening === this.#opening;
      if (!canvas || !isOpen()) return false;
      if (this.#revision !== null && revision <= this.#revision)
        return revision > this.#firstRevision;
      const since = this.#revision;
      if (since === null) return (await unlessNotFound(this.#load(canvas, isOpen))) ?? false;
      const delta = await unlessNotFound(call("annotations", { canvas: canvas.key, since }));
      if (!delta || !isOpen()) return false;
      this.#revision = delta.revision;
      this.#change(delta.changed, delta.removed, delta.removedKeys);
      return delta.changed.length + delta.removed.length > 0;
    });
  }

  /** Resolves to whether it has any annotations. */
  async #load(canvas: CanvasView, isOpen: () => boolean): Promise<boolean> {
    const { key, annotations } = canvas;
    const isCrowded = annotations > MOST_AT_ONCE && kindOf(canvas)?.hasOutlines;
    const crowd = isCrowded ? await Crowd.fetch(canvas, this) : null;
    const delta = crowd
      ? await call("annotations", { canvas: key, since: crowd.outlines.revision })
      : { removedKeys: [], ...(await fetchAnnotations(key, annotations, isOpen)) };
    if (!isOpen()) return false;
    this.#firstRevision = this.#revision = delta.revision;
    this.crowd = crowd;
    if (crowd) tagColours.meet(crowd.outlines.tags);
    this.#change(delta.changed, [], delta.removedKeys);
    this.loaded = true;
    if (crowd && crowd.count <= MOST_FETCHED_UNASKED) this.fetchAll().catch(notices.fail);
    return this.count > 0;
  }

  get isFetchingAll(): boolean {
    return this.#fetchingAll !== null;
  }

  /** For work that needs every annotation of a crowded page. Editing goes on meanwhile. */
  async fetchAll() {
    const { canvas, crowd } = this;
    if (!canvas || !crowd) return;
    const isWanted = () => this.crowd === crowd;
    const replaceCrowd = async () => {
      const all = await fetchAnnotations(canvas.key, crowd.count, isWanted);
      await saveQueue.inOrder(async () => {
        if (!isWanted()) return;
        const delta = await call("annotations", { canvas: canvas.key, since: all.revision });
        if (!isWanted()) return;
        const gone = new Set(delta.removed);
        const present = all.changed.filter(({ id }) => !gone.has(id)).concat(delta.changed);
        // The next catch-up still starts from the old revision, and removes what is held and has gone.
        this.crowd = null;
        this.#apply(present, delta.removed);
      });
    };
    const fetching = (this.#fetchingAll ??= replaceCrowd());
    await fetching.finally(() => this.#fetchingAll === fetching && (this.#fetchingAll = null));
  }

  /** For an annotation that is known from elsewhere, such as a search. */
  async fetchOne(id: string) {
    const { crowd } = this;
    if (!crowd || this.#byId.has(id)) return;
    const key = await call("annotation_key", { id });
    if (key !== null) await crowd.point([key]);
  }

  hold(crowd: Crowd, fetched: AnnotationView[], released: string[]) {
    if (crowd === this.crowd) this.#apply(fetched, released);
  }

  /** Picks up a new state or size, and closes the page if it has been removed. */
  refreshCanvas = oneAtATime(async () => {
    const key = this.canvas?.key;
    if (key === undefined) return;
    const canvas = await unlessNotFound(call("canvas", { key }));
    if (key !== this.canvas?.key) return;
    if (canvas) this.canvas = canvas;
    else this.close();
  });

  #change(changed: AnnotationView[], removed: string[], removedKeys: number[]) {
    this.crowd?.noteChanges(changed, removedKeys);
    this.#apply(changed, removed);
  }

  #apply(changed: AnnotationView[], removed: string[]) {
    if (changed.length + removed.length === 0) return;
    for (const id of removed) this.#byId.delete(id);
    const { withRegions, sortKey } = this.kind ?? {};
    for (const view of changed) this.#byId.set(view.id, withRegions?.(view) ?? view);
    tagColours.meet(changed.flatMap(({ tags }) => tags));
    this.annotations = threaded(this.#byId, sortKey ?? (({ key }) => key));
    this.hovered &&= this.#byId.get(this.hovered.id) ?? null;
    if (Array.isArray(this.#chosen) && removed.length > 0) this.selectMany(this.#chosen);
    if (!this.selection?.view) return;
    const current = this.#byId.get(this.selection.view.id);
    if (current) this.selection.view = current;
    else this.#chosen = null;
  }

  /** Shows the answer to a write, without waiting for the change to be announced. */
  accept(canvas: number, ...changed: AnnotationView[]) {
    if (canvas === this.canvas?.key) this.#change(changed, [], []);
  }

  select(id: string | null) {
    if (id !== null && id === this.selection?.view?.id) return;
    void saveQueue.flush();
    const view = id === null ? undefined : this.#byId.get(id);
    this.#chosen = view && this.canvas ? new Selection(this, this.canvas, view) : null;
  }

  isSelected(id: string): boolean {
    return this.#selectedSet.has(id);
  }

  /** A single id makes an ordinary selection. */
  selectMany(ids: string[]) {
    const present = [...new Set(ids)].filter((id) => this.#byId.has(id));
    if (present.length < 2) return this.select(present[0] ?? null);
    void saveQueue.flush();
    this.#chosen = present;
  }

  /** Adds an annotation to those selected, or takes it out. */
  toggle(id: string) {
    const ids = this.selectedIds;
    this.selectMany(ids.includes(id) ? ids.filter((other) => other !== id) : [...ids, id]);
  }

  /** For a click on these annotations: each further click reaches the next. */
  pick(here: AnnotationView[]) {
    const current = here.findIndex(({ id }) => id === this.selection?.view?.id);
    this.select(here[(current + 1) % here.length]?.id ?? null);
  }

  deselect(selection: Selection) {
    if (this.selection === selection) this.#chosen = null;
  }

  beginReply({ id }: AnnotationView) {
    if (!this.canvas) return;
    this.filter = "";
    this.#chosen = new Selection(this, this.canvas, null, id);
  }

  /** Starts an annotation: on `shape`, or with none on the whole page. */
  begin(shape: Shape | null, time?: TimeRange) {
    if (!this.canvas) return;
    // The filter would hide an annotation that says nothing yet.
    this.filter = "";
    const selection = (this.#chosen = new Selection(this, this.canvas, null));
    if (shape) selection.setShape({ target: 0, shape }, null, time);
    else if (time) selection.setTime(time);
  }
}
