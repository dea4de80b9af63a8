// The writes to a selection of several annotations. Each is one step to undo.
import type { AnnotationView, Edit, Point, Region, Review } from "../kit/api/bindings";
import { call } from "../kit/api/call";
import { moved } from "../kit/geometry/transform";
import { t } from "../kit/messages/t";
import { notices } from "../kit/notices/notices.svelte";
import { isTag } from "./describe";
import { isReadOnly } from "./extensions";
import type { Pane } from "./pane.svelte";
import { definePaneState } from "./paneState";
import { panes } from "./panes.svelte";
import { saveQueue } from "./saveQueue";
import { shapeDisplay } from "./shapeDisplay.svelte";

/** Whether its shape may be moved, changed or deleted. */
export const isLoose = (view: AnnotationView) => !isReadOnly(view) && !shapeDisplay.isLocked(view);

/** Those that pass the test. The person is told of the rest. */
function onlyThose(views: AnnotationView[], mayChange: (view: AnnotationView) => boolean) {
  const passed = views.filter(mayChange);
  const count = views.length - passed.length;
  if (count > 0) notices.tell(t("many.leftAlone", { count }));
  return passed;
}

class ManyEdits {
  #pane: Pane;
  /** Shapes that have been moved on screen, and are not stored yet. */
  #unsaved = $state.raw(new Map<string, Region[]>());

  /** The selected annotations as they are on screen. */
  views = $derived.by(() =>
    this.#pane.many.map((view) => {
      const regions = this.#unsaved.get(view.id);
      return regions ? { ...view, regions } : view;
    }),
  );

  constructor(pane: Pane) {
    this.#pane = pane;
  }

  /** Moves with the same `gesture` are one step. */
  move(offset: Point, gesture: string = crypto.randomUUID()) {
    const drawn = this.views.filter(({ regions }) => regions.length > 0);
    const next = new Map(
      onlyThose(drawn, isLoose).map(({ id, regions }) => [
        id,
        regions.map((region) => ({ ...region, shape: moved(region.shape, offset) })),
      ]),
    );
    if (next.size === 0) return;
    const placeOfShape = this.#pane.kind?.placeOfShape;
    const editOf = ({ target, shape }: Region): Edit =>
      placeOfShape
        ? { op: "setPlace", place: placeOfShape(shape) }
        : { op: "setShape", target, shape };
    const forget = () => {
      if (this.#unsaved === next) this.#unsaved = new Map();
    };
    const run = async () => {
      const edits = [...next].map(([id, regions]) => ({ id, edits: regions.map(editOf) }));
      await call("edit_many", { edits, gesture });
      // Not awaited: it is next in the very queue that this write holds.
      this.#pane.catchUp().catch(notices.fail).finally(forget);
    };
    this.#unsaved = next;
    saveQueue.saveNow(`move ${gesture}`, { run, onDiscard: forget });
  }
}

export const manyEditsOf = definePaneState((pane) => new ManyEdits(pane));

function editEach(views: AnnotationView[], editsOf: (view: AnnotationView) => Edit[]) {
  const edits = onlyThose(views, (view) => !isReadOnly(view))
    .map((view) => ({ id: view.id, edits: editsOf(view) }))
    .filter(({ edits }) => edits.length > 0);
  const run = async () => {
    await call("edit_many", { edits });
    panes.showChanges();
  };
  if (edits.length > 0) saveQueue.saveNow(crypto.randomUUID(), { run });
}

export function tagEach(views: AnnotationView[], value: string, source?: string) {
  editEach(views, () => [
    { op: "addBody", body: { id: crypto.randomUUID(), purpose: "tagging", value, source } },
  ]);
}

export function untagEach(views: AnnotationView[], tag: string) {
  editEach(views, ({ bodies }) =>
    bodies
      .filter((body) => isTag(body) && (body.value ?? body.source) === tag)
      .map(({ id }) => ({ op: "removeBody", id })),
  );
}

export function reviewEach(views: AnnotationView[], review: Review | null) {
  editEach(views, () => [{ op: "setReview", review }]);
}
