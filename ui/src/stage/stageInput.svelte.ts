// Turns the pointer and the keys on the stage into drawing, selecting and reshaping.
import type Feature from "ol/Feature";
import Interaction from "ol/interaction/Interaction";
import type MapBrowserEvent from "ol/MapBrowserEvent";
import type { ActionId } from "../kit/actions/action";
import { isMenuKey, openContextMenu } from "../kit/actions/contextMenu";
import type { AnnotationView, Point, Region } from "../kit/api/bindings";
import { DIRECTIONS, distance, inside } from "../kit/geometry/points";
import { notices } from "../kit/notices/notices.svelte";
import { focusEditor } from "../state/annotating";
import type { Pane } from "../state/pane.svelte";
import type { Selection } from "../state/selection.svelte";
import { openSelectionMenu } from "../state/selectionMenu";
import { colourOf } from "../state/tagColours.svelte";
import { undoHistory } from "../state/undoHistory.svelte";
import { flip } from "./coordinates";
import { type DragTarget, dragTargetAt, withHandles } from "./dragTargets";
import { type Drag, ManyOnStage } from "./manyOnStage.svelte";
import { Nudging } from "./nudging";
import { handleFeatures, marqueeFeatures, shapeFeatures } from "./shapeStyles";
import type { Pointer } from "./sketch";
import { Sketching } from "./sketching.svelte";
import { type Stage, stageOf } from "./stage.svelte";
import type { Surface } from "./surface";
import type { Tool } from "./tool";

type SelectionDrag = DragTarget & { selection: Selection };

// In screen pixels.
const PAN_STEP = 60;
const FINE_PAN_STEP = 6;

/** How long the pointer rests on a crowded page before what lies under it is fetched. */
const RESTING_MS = 80;

const PAGE_MENU: ActionId[][] = [
  ["pasteShapes", "pasteOntoPages", "selectAll", "pageNote"],
  ["fit", "adjust", "measure"],
  ["labelShapes", "showAndHide"],
  ["splitStage", "overlay"],
];

export class StageInput {
  readonly interaction = new Interaction({ handleEvent: (event) => !this.#handle(event) });
  /** Space is held, and the pointer pans whatever the tool. */
  panning = $state(false);
  readonly many: ManyOnStage;

  #pane: Pane;
  #stage: Stage;
  #surface: Surface;
  #sketching: Sketching;
  #over = $state<"handle" | "selection" | null>(null);
  /** The press in progress: where it was, and what it took hold of. */
  #press: { at: Point; held: SelectionDrag | null; drag: Drag | null; dragged: boolean } | null =
    null;
  #dragged = $state.raw<Region | null>(null);
  #dragInMode: ((to: Point) => void) | null = null;
  #resting = 0;
  #nudging = new Nudging();

  #selectionShows = $derived.by(() => {
    const { shapesHidden, selection } = this.#pane;
    // A moving shape also shows on its last key frame, which is where its range ends.
    const last = selection?.view?.regions.at(-1)?.during;
    const isOnLast = last !== undefined && this.#stage.isShowing(last);
    return !shapesHidden && (isOnLast || this.#stage.isShowing(selection?.range));
  });

  #regions = $derived.by(() =>
    (this.#selectionShows ? (this.#pane.selection?.regions ?? []) : []).map((region) =>
      region.target === this.#dragged?.target ? this.#dragged : region,
    ),
  );

  /** With a drawing tool chosen there are no handles, so that a new shape can start on an old corner. */
  #withHandles = $derived.by(() =>
    (!this.#stage.tool && !this.#stage.mode && !this.#isFixed ? this.#regions : []).map((region) =>
      withHandles(region, this.#stage.unit),
    ),
  );

  constructor(pane: Pane, surface: Surface) {
    this.#pane = pane;
    this.#stage = stageOf(pane);
    this.#surface = surface;
    this.#sketching = new Sketching(pane, surface);
    this.many = new ManyOnStage(pane, surface);
  }

  get cursor(): string {
    if (this.panning) return "grab";
    if (this.#sketching.awaited) return "progress";
    if (this.#stage.mode) return this.#stage.mode.cursor;
    if (this.#tool) return "crosshair";
    if (this.#over) return this.#over === "handle" ? "crosshair" : "move";
    return this.#pane.hovered ? "pointer" : "default";
  }

  get #isFixed(): boolean {
    return this.#pane.selection?.isFixed ?? false;
  }

  /** The chosen tool, if the canvas can be drawn on. */
  get #tool(): Tool | null {
    return this.#stage.canUse(this.#stage.tool) ? this.#stage.tool : null;
  }

  /** What is drawn over the shape layer: the hovered and selected shapes, handles, and the sketch. */
  get features(): Feature[] {
    const selected = this.#pane.selection?.view;
    const hovered =
      this.many.isSliding || this.#pane.hovered?.id === selected?.id || this.#pane.shapesHidden
        ? null
        : this.#pane.hovered;
    const [{ sketched }, { marquee }] = [this.#stage, this.many];
    return [
      ...(hovered ? this.#stage.atPresent(hovered).regions : [])
        .filter(({ during }) => this.#stage.isShowing(during))
        .flatMap(({ shape }) => shapeFeatures(shape, colourOf(hovered?.tags[0]), "hovered")),
      ...this.#regions.flatMap(({ shape }) =>
        shapeFeatures(shape, colourOf(selected?.tags[0]), "selected"),
      ),
      ...this.#withHandles.flatMap(({ handles }) => handles.flatMap(handleFeatures)),
      ...(sketched ? shapeFeatures(sketched, colourOf(undefined), "selected") : []),
      ...(marquee ? marqueeFeatures(marquee) : []),
      ...this.#sketching.corners.flatMap((at) => handleFeatures({ kind: "vertex", at })),
    ];
  }

  /** Drops the sketch or the drag in progress. False if there was none. */
  cancel(): boolean {
    const busy = [this.#sketching.cancel(), this.many.cancel(), this.#dragged !== null];
    this.#press = this.#dragged = null;
    return busy.includes(true);
  }

  /** False leaves the event to the map, to pan or zoom. */
  #handle(event: MapBrowserEvent): boolean {
    const { originalEvent: raw, type } = event;
    if (!(raw instanceof MouseEvent) || !event.coordinate) return false;
    const { unit, tilt, page: bounds } = this.#surface;
    const at = flip(event.coordinate);
    const pointer = { at: inside(at, bounds), unit, tilt, constrained: raw.shiftKey };
    switch (type) {
      case "pointerdown":
        this.#pane.focus();
        if (this.panning || raw.button !== 0 || (raw.altKey && raw.shiftKey)) return false;
        if (!this.#stage.mode) return this.#down(at, pointer);
        this.#dragInMode = this.#stage.mode.press(at);
        return this.#dragInMode !== null;
      case "pointerdrag":
        this.#dragInMode?.(at);
        return this.#dragInMode !== null || this.#drag(pointer);
      case "pointerup":
        this.#dragInMode = null;
        this.#up(pointer, raw.altKey);
        return false;
      case "pointermove":
        this.#stage.isAimingByKeys = false;
        this.#stage.pointer = distance(at, pointer.at) < unit ? pointer.at : null;
        if (!event.dragging) this.#hover(at, pointer);
        return false;
      default:
        return false;
    }
  }

  #dragTargetAt(at: Point): SelectionDrag | null {
    const { selection } = this.#pane;
    if (!selection || this.#tool || this.#isFixed) return null;
    const held = dragTargetAt(at, this.#withHandles, this.#surface);
    return held && { ...held, selection };
  }

  #down(at: Point, pointer: Pointer): boolean {
    this.#nudging.endRun();
    let held = this.#dragTargetAt(at);
    let drag: Drag | null = null;
    if (this.#tool) this.#sketching.press(this.#tool, pointer);
    else if (pointer.constrained && !held?.handle)
      [held, drag] = [null, this.many.beginMarquee(pointer.at)];
    else if (this.many.holds(at)) drag = this.many.beginMove(at);
    this.#press = { at, held, drag, dragged: false };
    return this.#sketching.isBegun || held !== null || drag !== null;
  }

  #drag(pointer: Pointer): boolean {
    if (!this.#press) return false;
    this.#press.dragged = true;
    const { held, drag } = this.#press;
    if (this.#sketching.isBegun) this.#sketching.move(pointer);
    else if (held) this.#dragged = { target: held.target, shape: held.reshape(pointer) };
    else drag?.move(pointer);
    return this.#sketching.isBegun || held !== null || drag !== null;
  }

  #up(pointer: Pointer, alt: boolean) {
    if (!this.#press) return;
    const { at, held, drag, dragged } = this.#press;
    this.#press = this.#dragged = null;
    if (this.#sketching.isBegun) {
      if (!this.#sketching.release(pointer)) this.#pick(at, pointer.constrained);
    } else if (drag) {
      if (!drag.release(pointer)) this.#pick(at, pointer.constrained);
    } else if (dragged) {
      held?.selection.setShape({ target: held.target, shape: held.reshape(pointer) });
    } else if (!held?.handle) this.#pick(at, false);
    else if (alt) this.#removeVertex(held);
  }

  /** Acts on the annotations at a point, which on a crowded page may have to be fetched first. */
  #withAnnotationsAt(at: Point, act: (here: AnnotationView[]) => void): boolean {
    const [key, fetching] = [this.#pane.canvas?.key, this.#stage.reachAt(at)];
    const run = () => key === this.#pane.canvas?.key && act(this.#stage.annotationsAt(at));
    if (fetching) fetching.then(run).catch(notices.fail);
    else run();
    return fetching === null;
  }

  #pick(at: Point, adds: boolean) {
    const isDone = this.#withAnnotationsAt(at, (here) => {
      if (adds) return void (here[0] && this.#pane.toggle(here[0].id));
      this.#pane.pick(here);
      if (here.length === 0) this.#stage.onBareClick?.(at);
    });
    // A key that is pressed meanwhile is not meant for what was selected before.
    if (!isDone && !adds) this.#pane.select(null);
  }

  #hover(at: Point, pointer: Pointer) {
    if (this.#sketching.isBegun) return this.#sketching.move(pointer);
    const held = this.#dragTargetAt(at);
    const isOverMany = !this.#tool && this.many.holds(at);
    this.#over = held?.handle ? "handle" : held || isOverMany ? "selection" : null;
    const mark = (here: AnnotationView[]) => void (this.#pane.hovered = here[0] ?? null);
    mark(this.#stage.annotationsAt(at));
    clearTimeout(this.#resting);
    if (!this.#pane.crowd) return;
    const isStillThere = () => this.#stage.pointer === pointer.at;
    this.#resting = window.setTimeout(() => {
      if (isStillThere()) this.#withAnnotationsAt(at, (here) => isStillThere() && mark(here));
    }, RESTING_MS);
  }

  /** The menu of the annotation under the pointer, or else of the page. */
  rightClick(event: MouseEvent) {
    event.preventDefault();
    if (this.#sketching.isBegun) return;
    this.#withAnnotationsAt(this.#surface.pointAt(event), (here) => {
      const { selectedIds } = this.#pane;
      const clicked = here.find(({ id }) => selectedIds.includes(id)) ?? here[0];
      if (clicked) openSelectionMenu(event, this.#pane, clicked.id);
      else openContextMenu(event, this.#pane.actions, PAGE_MENU);
    });
  }

  /** The system's double click; the map's own takes any two quick clicks for one, however far apart. */
  doubleClick(event: MouseEvent) {
    this.#removeVertex(this.#dragTargetAt(this.#surface.pointAt(event)));
  }

  #removeVertex(held: SelectionDrag | null) {
    const shape = held?.handle?.remove?.();
    if (held && shape) held.selection.setShape({ target: held.target, shape });
  }

  /** A key pressed while the stage has the focus. False if it means nothing here. */
  key(event: KeyboardEvent): boolean {
    const { key } = event;
    const direction = DIRECTIONS[key];
    if (event.ctrlKey || event.metaKey) return false;
    if (key === "Escape") this.#escape();
    // What is typed now is meant for the note that is about to open, and must not act as a shortcut.
    else if (this.#sketching.awaited) return key !== "Tab";
    else if (direction) undoHistory.whenShown(() => this.#arrow(direction, event));
    else if (key === "Enter") this.#enter(event.shiftKey);
    else if (isMenuKey(event)) this.#openMenu(event);
    else if (this.#sketching.isBegun && (key === "Backspace" || key === "Delete"))
      this.#sketching.removeLastCorner();
    else return false;
    return true;
  }

  #openMenu(event: KeyboardEvent) {
    if (this.#pane.selected.length > 0) openSelectionMenu(event, this.#pane);
    else openContextMenu(event, this.#pane.actions, PAGE_MENU);
  }

  #enter(isClick: boolean) {
    const tool = this.#tool;
    if (tool && isClick) this.#sketching.clickInMiddle(tool);
    else if (tool) this.#sketching.enter(tool);
    else if (this.#pane.selection) void focusEditor("text");
  }

  #escape() {
    if (this.cancel()) return;
    if (this.#pane.draftSelector) this.#pane.draftSelector = null;
    else if (this.#stage.tool || this.#stage.mode) this.#stage.chooseTool(null);
    else this.#pane.select(null);
  }

  /** Whether the key has moved what is selected. */
  #nudge(direction: Point, event: KeyboardEvent): boolean {
    const { selection, selectedIds } = this.#pane;
    if (this.many.drawn.length > 0)
      return this.#nudging.nudgeMany(this.many, selectedIds, this.#surface, direction, event);
    if (!selection || this.#regions.length === 0 || this.#isFixed) return false;
    this.#nudging.nudge(selection, this.#surface, direction, event);
    return true;
  }

  #arrow(direction: Point, event: KeyboardEvent) {
    const isAiming = this.#sketching.isBegun || this.#stage.areaRequest !== null;
    if (!isAiming && this.#nudge(direction, event)) return;
    const step = event.shiftKey ? FINE_PAN_STEP : PAN_STEP;
    this.#surface.pan([direction[0] * step, direction[1] * step]);
    this.#stage.isAimingByKeys = this.#tool !== null;
    if (this.#sketching.isBegun) this.#sketching.move(this.#sketching.middle);
  }
}
