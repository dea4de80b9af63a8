// Turns the pointer and the keys on the stage into drawing, selecting and reshaping.
import type Feature from "ol/Feature";
import Interaction from "ol/interaction/Interaction";
import type MapBrowserEvent from "ol/MapBrowserEvent";
import type { Point, Region, Shape } from "../kit/api/bindings";
import { DIRECTIONS, distance, inside } from "../kit/geometry/points";
import { annotate, focusEditor } from "../state/annotating";
import type { Pane } from "../state/pane.svelte";
import type { Selection } from "../state/selection.svelte";
import { colourOf } from "../state/tagColours.svelte";
import { flip } from "./coordinates";
import { type DragTarget, dragTargetAt, PICK_REACH, withHandles } from "./dragTargets";
import { Nudging } from "./nudging";
import type { ShapeLayer } from "./shapeLayer";
import { handleFeatures, shapeFeatures } from "./shapeStyles";
import type { Pointer, Sketch, SketchOutcome } from "./sketch";
import { type Stage, stageOf } from "./stage.svelte";
import type { Surface } from "./surface";
import type { Tool } from "./tool";

type SelectionDrag = DragTarget & { selection: Selection };

// In screen pixels.
const PAN_STEP = 60;
const DEFAULT_SHAPE_SIZE = 100;

export class StageInput {
  readonly interaction = new Interaction({ handleEvent: (event) => !this.#handle(event) });
  /** Space is held, and the pointer pans whatever the tool. */
  panning = $state(false);

  #pane: Pane;
  #stage: Stage;
  #surface: Surface;
  #shapeLayer: ShapeLayer;
  #sketch: Sketch | null = null;
  #sketched = $state.raw<Shape | null>(null);
  #over = $state<"handle" | "selection" | null>(null);
  /** The press in progress: where it was, and what it took hold of. */
  #press: { at: Point; held: SelectionDrag | null; dragged: boolean } | null = null;
  #dragged = $state.raw<Region | null>(null);
  #dragInMode: ((to: Point) => void) | null = null;
  #nudging = new Nudging();

  #selectionShows = $derived.by(
    () => !this.#pane.shapesHidden && this.#stage.isShowing(this.#pane.selection?.range),
  );

  #regions = $derived.by(() =>
    (this.#selectionShows ? (this.#pane.selection?.regions ?? []) : []).map((region) =>
      region.target === this.#dragged?.target ? this.#dragged : region,
    ),
  );

  /** With a drawing tool chosen there are no handles, so that a new shape can start on an old corner. */
  #withHandles = $derived.by(() =>
    (!this.#stage.tool && !this.#stage.mode && !this.#readOnly ? this.#regions : []).map((region) =>
      withHandles(region, this.#stage.unit),
    ),
  );

  constructor(pane: Pane, surface: Surface, shapeLayer: ShapeLayer) {
    this.#pane = pane;
    this.#stage = stageOf(pane);
    this.#surface = surface;
    this.#shapeLayer = shapeLayer;
  }

  get cursor(): string {
    if (this.panning) return "grab";
    if (this.#stage.mode) return this.#stage.mode.cursor;
    if (this.#tool) return "crosshair";
    if (this.#over) return this.#over === "handle" ? "crosshair" : "move";
    return this.#pane.hovered ? "pointer" : "default";
  }

  get #readOnly(): boolean {
    return this.#pane.selection?.readOnly ?? false;
  }

  /** The chosen tool, if the canvas can be drawn on. */
  get #tool(): Tool | null {
    return this.#stage.drawable ? this.#stage.tool : null;
  }

  /** What is drawn over the shape layer: the hovered and selected shapes, handles, and the sketch. */
  get features(): Feature[] {
    const selected = this.#pane.selection?.view;
    const hovered =
      this.#pane.hovered?.id === selected?.id || this.#pane.shapesHidden
        ? null
        : this.#pane.hovered;
    const sketched = this.#sketched;
    return [
      ...(hovered?.regions ?? [])
        .filter(({ during }) => this.#stage.isShowing(during))
        .flatMap(({ shape }) => shapeFeatures(shape, colourOf(hovered?.tags[0]), "hovered")),
      ...this.#regions.flatMap(({ shape }) =>
        shapeFeatures(shape, colourOf(selected?.tags[0]), "selected"),
      ),
      ...this.#withHandles.flatMap(({ handles }) => handles.flatMap(handleFeatures)),
      ...(sketched ? shapeFeatures(sketched, colourOf(undefined), "selected") : []),
      ...(this.#sketch?.corners ?? []).flatMap((at) => handleFeatures({ kind: "vertex", at })),
    ];
  }

  /** Drops the sketch or the drag in progress. False if there was none. */
  cancel(): boolean {
    const busy = this.#sketch !== null || this.#dragged !== null;
    this.#sketch = this.#sketched = this.#press = this.#dragged = null;
    return busy;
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
        this.#stage.pointer = distance(at, pointer.at) < unit ? pointer.at : null;
        if (!event.dragging) this.#hover(at, pointer);
        return false;
      default:
        return false;
    }
  }

  #dragTargetAt(at: Point): SelectionDrag | null {
    const { selection } = this.#pane;
    if (!selection || this.#tool || this.#readOnly) return null;
    const held = dragTargetAt(at, this.#withHandles, this.#surface);
    return held && { ...held, selection };
  }

  #down(at: Point, pointer: Pointer): boolean {
    this.#nudging.endRun();
    this.#press = { at, held: this.#dragTargetAt(at), dragged: false };
    if (this.#tool) this.#sketch ??= this.#tool.beginSketch(pointer.at);
    return this.#sketch !== null || this.#press.held !== null;
  }

  #drag(pointer: Pointer): boolean {
    if (!this.#press) return false;
    this.#press.dragged = true;
    const { held } = this.#press;
    if (this.#sketch) this.#sketched = this.#sketch.move(pointer);
    else if (held) this.#dragged = { target: held.target, shape: held.reshape(pointer) };
    return this.#sketch !== null || held !== null;
  }

  #up(pointer: Pointer, alt: boolean) {
    if (!this.#press) return;
    const { at, held, dragged } = this.#press;
    this.#press = this.#dragged = null;
    if (this.#sketch) {
      const outcome = this.#sketch.release(pointer);
      if (outcome === "more") this.#sketched = this.#sketch.move(pointer);
      else if (outcome === "click") this.#pick(at);
      this.#finishSketch(outcome);
    } else if (dragged) {
      held?.selection.setShape({ target: held.target, shape: held.reshape(pointer) });
    } else if (!held?.handle) this.#pick(at);
    else if (alt) this.#removeVertex(held);
  }

  #finishSketch(outcome: SketchOutcome) {
    if (outcome === "more") return;
    this.cancel();
    if (outcome === "click") return;
    const request = this.#stage.areaRequest;
    if (!request) return annotate(this.#pane, outcome);
    this.#stage.chooseTool(null);
    request.receive(outcome);
  }

  #pick(at: Point) {
    const here = this.#shapeLayer.at(at, PICK_REACH * this.#surface.unit);
    this.#pane.pick(here);
    if (here.length === 0) this.#stage.onBareClick?.(at);
  }

  #hover(at: Point, pointer: Pointer) {
    if (this.#sketch) return void (this.#sketched = this.#sketch.move(pointer));
    const held = this.#dragTargetAt(at);
    this.#over = held && (held.handle ? "handle" : "selection");
    this.#pane.hovered = this.#shapeLayer.at(at, PICK_REACH * pointer.unit)[0] ?? null;
  }

  /** The system's double click; the map's own takes any two quick clicks for one, however far apart. */
  doubleClick(event: MouseEvent) {
    this.#removeVertex(this.#dragTargetAt(flip(this.#surface.map.getEventCoordinate(event))));
  }

  #removeVertex(held: SelectionDrag | null) {
    const shape = held?.handle?.remove?.();
    if (held && shape) held.selection.setShape({ target: held.target, shape });
  }

  /** A key pressed while the stage has the focus. False if it means nothing here. */
  key(event: KeyboardEvent): boolean {
    const direction = DIRECTIONS[event.key];
    if (event.ctrlKey || event.metaKey) return false;
    if (direction) this.#arrow(direction, event);
    else if (event.key === "Enter") this.#enter();
    else if (event.key === "Escape") this.#escape();
    else if (this.#sketch && (event.key === "Backspace" || event.key === "Delete"))
      this.#removeLastCorner();
    else return false;
    return true;
  }

  #enter() {
    const { viewpoint, unit, page: bounds } = this.#surface;
    if (this.#sketch) this.#finishSketch(this.#sketch.finish?.() ?? "more");
    else if (this.#tool) {
      const size = Math.min(DEFAULT_SHAPE_SIZE * unit, bounds[2] / 2, bounds[3] / 2);
      const [x, y] = viewpoint.centre;
      this.#finishSketch(
        this.#tool.defaultShape([Math.round(x), Math.round(y)], Math.ceil(size / 2)),
      );
    } else if (this.#pane.selection) void focusEditor("note");
  }

  #escape() {
    if (this.cancel()) return;
    if (this.#pane.draftSelector) this.#pane.draftSelector = null;
    else if (this.#stage.tool || this.#stage.mode) this.#stage.chooseTool(null);
    else this.#pane.select(null);
  }

  /** Takes back the last corner of a polygon or a route. */
  #removeLastCorner() {
    const corners = this.#sketch?.corners ?? [];
    corners.pop();
    const at = this.#stage.pointer ?? corners.at(-1);
    if (!this.#sketch || !at || corners.length === 0) return void this.cancel();
    this.#sketched = this.#sketch.move({ at, unit: this.#stage.unit, tilt: 0, constrained: false });
  }

  #arrow(direction: Point, event: KeyboardEvent) {
    const { selection } = this.#pane;
    if (selection && this.#regions.length > 0 && !this.#readOnly) {
      this.#nudging.nudge(selection, this.#surface, direction, event);
    } else this.#surface.pan([direction[0] * PAN_STEP, direction[1] * PAN_STEP]);
  }
}
