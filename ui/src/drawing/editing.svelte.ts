// Turns the pointer and the keys on the stage into drawing, selecting and reshaping.
import type Feature from "ol/Feature";
import Interaction from "ol/interaction/Interaction";
import type MapBrowserEvent from "ol/MapBrowserEvent";
import { colourOf } from "../tags/colours.svelte";
import { annotate, focusEditor } from "../annotations/commands";
import { page } from "../annotations/page.svelte";
import type { Selection } from "../annotations/selection.svelte";
import type { Point, Region, Shape } from "../api/bindings";
import { DIRECTIONS, distance, inside } from "../geometry/points";
import { stage } from "../stage/stage.svelte";
import { flip } from "../stage/coordinates";
import type { Surface } from "../stage/surface";
import { remotes } from "../sync/remotes.svelte";
import type { Crowd } from "./crowd";
import { handleFeatures, shapeFeatures } from "./features";
import { gripAt, type Hold, REACH, withHandles } from "./grips";
import { Nudging } from "./nudging";
import { beginSketch, type Outcome, type Pointer, type Sketch, starterShape } from "./sketches";

type Grip = Hold & { selection: Selection };

// In screen pixels.
const PAN_STEP = 60;
const STARTER_SIZE = 100;

export class Editing {
  readonly interaction = new Interaction({ handleEvent: (event) => !this.#takes(event) });
  /** Space is held, and the pointer pans whatever the tool. */
  panning = $state(false);

  #surface: Surface;
  #crowd: Crowd;
  #sketch: Sketch | null = null;
  #sketched = $state.raw<Shape | null>(null);
  #over = $state<"handle" | "selection" | null>(null);
  /** The press in progress: where it was, and what it took hold of. */
  #press: { at: Point; grip: Grip | null; dragged: boolean } | null = null;
  #dragged = $state.raw<Region | null>(null);
  #nudging = new Nudging();

  #selectionShows = $derived(!stage.shapesHidden && stage.isShowing(page.selection?.range));

  #regions = $derived(
    (this.#selectionShows ? (page.selection?.regions ?? []) : []).map((region) =>
      region.target === this.#dragged?.target ? this.#dragged : region,
    ),
  );

  /** With a drawing tool armed there are none, so that a new shape can start on an old corner. */
  #handled = $derived(
    (stage.tool === "select" && !this.#locked ? this.#regions : []).map((region) =>
      withHandles(region, stage.unit),
    ),
  );

  constructor(surface: Surface, crowd: Crowd) {
    this.#surface = surface;
    this.#crowd = crowd;
  }

  get cursor(): string {
    if (this.panning) return "grab";
    if (this.#drawing) return "crosshair";
    if (this.#over) return this.#over === "handle" ? "crosshair" : "move";
    return page.hovered ? "pointer" : "default";
  }

  get #locked(): boolean {
    return remotes.isLocked(page.selection?.view);
  }

  get #drawing(): boolean {
    return stage.tool !== "select" && stage.drawable;
  }

  /** What lies over the crowd: the hovered and selected shapes, handles, and the sketch. */
  get features(): Feature[] {
    const selected = page.selection?.view;
    const hovered = page.hovered?.id === selected?.id || stage.shapesHidden ? null : page.hovered;
    const sketched = this.#sketched;
    return [
      ...(hovered?.regions ?? [])
        .filter(({ during }) => stage.isShowing(during))
        .flatMap(({ shape }) => shapeFeatures(shape, colourOf(hovered?.tags[0]), "hovered")),
      ...this.#regions.flatMap(({ shape }) =>
        shapeFeatures(shape, colourOf(selected?.tags[0]), "selected"),
      ),
      ...this.#handled.flatMap(({ handles }) => handles.flatMap(handleFeatures)),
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
  #takes(event: MapBrowserEvent): boolean {
    const { originalEvent: raw, type } = event;
    if (!(raw instanceof MouseEvent) || !event.coordinate) return false;
    const { unit, tilt, page: bounds } = this.#surface;
    const at = flip(event.coordinate);
    const pointer = { at: inside(at, bounds), unit, tilt, constrained: raw.shiftKey };
    switch (type) {
      case "pointerdown":
        stage.focus();
        if (this.panning || raw.button !== 0 || (raw.altKey && raw.shiftKey)) return false;
        return this.#down(at, pointer);
      case "pointerdrag":
        return this.#drag(pointer);
      case "pointerup":
        this.#up(pointer, raw.altKey);
        return false;
      case "pointermove":
        stage.pointer = distance(at, pointer.at) < unit ? pointer.at : null;
        if (!event.dragging) this.#hover(at, pointer);
        return false;
      default:
        return false;
    }
  }

  #gripAt(at: Point): Grip | null {
    const { selection } = page;
    if (!selection || this.#drawing || this.#locked) return null;
    const grip = gripAt(at, this.#handled, this.#surface);
    return grip && { ...grip, selection };
  }

  #down(at: Point, pointer: Pointer): boolean {
    this.#nudging.endRun();
    this.#press = { at, grip: this.#gripAt(at), dragged: false };
    if (stage.tool !== "select" && stage.drawable)
      this.#sketch ??= beginSketch(stage.tool, pointer.at);
    return this.#sketch !== null || this.#press.grip !== null;
  }

  #drag(pointer: Pointer): boolean {
    if (!this.#press) return false;
    this.#press.dragged = true;
    const { grip } = this.#press;
    if (this.#sketch) this.#sketched = this.#sketch.move(pointer);
    else if (grip) this.#dragged = { target: grip.target, shape: grip.reshape(pointer) };
    return this.#sketch !== null || grip !== null;
  }

  #up(pointer: Pointer, alt: boolean) {
    if (!this.#press) return;
    const { at, grip, dragged } = this.#press;
    this.#press = this.#dragged = null;
    if (this.#sketch) {
      const outcome = this.#sketch.release(pointer);
      if (outcome === "more") this.#sketched = this.#sketch.move(pointer);
      else if (outcome === "click") this.#pick(at);
      this.#conclude(outcome);
    } else if (dragged) {
      grip?.selection.setShape({ target: grip.target, shape: grip.reshape(pointer) });
    } else if (!grip?.handle) this.#pick(at);
    else if (alt) this.#removeVertex(grip);
  }

  #conclude(outcome: Outcome) {
    if (outcome === "more") return;
    this.cancel();
    if (outcome === "click") return;
    const { request } = stage;
    if (!request) return annotate(outcome);
    stage.arm("select");
    request.receive(outcome);
  }

  #pick(at: Point) {
    page.pick(this.#crowd.at(at, REACH * this.#surface.unit));
  }

  #hover(at: Point, pointer: Pointer) {
    if (this.#sketch) return void (this.#sketched = this.#sketch.move(pointer));
    const grip = this.#gripAt(at);
    this.#over = grip && (grip.handle ? "handle" : "selection");
    page.hovered = this.#crowd.at(at, REACH * pointer.unit)[0] ?? null;
  }

  /** The system's double click; the map's own takes any two quick clicks for one, however far apart. */
  doubleClick(event: MouseEvent) {
    this.#removeVertex(this.#gripAt(flip(this.#surface.map.getEventCoordinate(event))));
  }

  #removeVertex(grip: Grip | null) {
    const shape = grip?.handle?.remove?.();
    if (grip && shape) grip.selection.setShape({ target: grip.target, shape });
  }

  /** A key pressed while the stage has the focus. False if it means nothing here. */
  key(event: KeyboardEvent): boolean {
    const direction = DIRECTIONS[event.key];
    if (event.ctrlKey || event.metaKey) return false;
    if (direction) this.#arrow(direction, event);
    else if (event.key === "Enter") this.#enter();
    else if (event.key === "Escape") this.#escape();
    else if (this.#sketch && (event.key === "Backspace" || event.key === "Delete")) this.#retract();
    else return false;
    return true;
  }

  #enter() {
    const { viewpoint, unit, page: bounds } = this.#surface;
    if (this.#sketch) this.#conclude(this.#sketch.finish?.() ?? "more");
    else if (stage.tool !== "select" && stage.drawable) {
      const size = Math.min(STARTER_SIZE * unit, bounds[2] / 2, bounds[3] / 2);
      this.#conclude(starterShape(stage.tool, viewpoint.centre, size));
    } else if (page.selection) void focusEditor("note");
  }

  #escape() {
    if (this.cancel()) return;
    if (stage.tool !== "select") stage.arm("select");
    else page.select(null);
  }

  /** Takes back the last corner of a polygon. */
  #retract() {
    const corners = this.#sketch?.corners ?? [];
    corners.pop();
    const at = stage.pointer ?? corners.at(-1);
    if (!this.#sketch || !at || corners.length === 0) return void this.cancel();
    this.#sketched = this.#sketch.move({ at, unit: stage.unit, tilt: 0, constrained: false });
  }

  #arrow(direction: Point, event: KeyboardEvent) {
    const { selection } = page;
    if (selection && this.#regions.length > 0 && !this.#locked) {
      this.#nudging.nudge(selection, this.#surface, direction, event);
    } else this.#surface.pan([direction[0] * PAN_STEP, direction[1] * PAN_STEP]);
  }
}
