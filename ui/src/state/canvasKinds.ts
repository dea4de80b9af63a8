// What the rest of the window may know about a kind of canvas. Each folder in `canvases/` registers
// a definition, and no other code looks at which kind a canvas is.
import type { Component } from "svelte";
import type { ActionId } from "../kit/actions/action";
import type {
  AnnotationView,
  CanvasView,
  Edit,
  Point,
  Region,
  Shape,
  TimeRange,
} from "../kit/api/bindings";
import type { Bounds } from "../kit/geometry/points";
import type { MessageKey } from "../kit/messages/language.svelte";
import type { Icon } from "../kit/widgets/icon";
import { lookUp } from "./extensions";
import type { Pane } from "./pane.svelte";

/** Why a canvas cannot be shown as it should be, and the actions that may help. */
export interface CanvasProblem {
  title: string;
  message: string;
  actions: ActionId[];
}

/** A way to store an edit that depends on the moment at which it was made. */
export interface OwnWrite {
  /** A waiting write is replaced only by one of the same name. */
  name: string;
  /** Gives nothing if the edit is to be stored as it is. */
  run(
    canvas: number,
    view: AnnotationView,
    gesture: string | null,
  ): Promise<AnnotationView> | undefined;
}

export interface CanvasKindDefinition {
  /** Shows the canvas of the pane in its context. It stays mounted from one such canvas to the next. */
  Viewer: Component;
  /** In the library. Without one, the icon tells the state of the canvas's picture. */
  icon?: Icon;
  /** Says how to annotate, in a list that has no annotations yet. */
  emptyHint(pane: Pane): MessageKey;
  /** It is a page: it has a page number, and tiles, a thumbnail and crops while its file is there. */
  isPage?: boolean;
  /** Its file is text, whose encoding a person may choose. */
  hasEncoding?: boolean;

  /** The area to draw in, for a canvas that is not measured in pixels. */
  fixedExtent?: Bounds;
  /** Where the work lies, for a canvas so large that Fit should show that and not all of it. */
  boundsOfWork?(pane: Pane): Bounds | null;
  /** The backend can send bare outlines in place of a great many annotations. */
  hasOutlines?: boolean;
  /** The place in the list, where it is not the order of creation. */
  sortKey?(view: AnnotationView): number;
  /** For selectors that are not stored as shapes: gives an annotation the regions to draw. */
  withRegions?(view: AnnotationView): AnnotationView;
  /** The reverse: the place, as WKT, to store for a shape that was drawn. */
  placeOfShape?(shape: Shape): string;

  /** The time range to give a shape that is drawn now. */
  timeOfNewShape?(pane: Pane): TimeRange;
  /** Whether a shape with this range shows at present. Without it, shapes always show. */
  isShowing?(pane: Pane, during: TimeRange): boolean;
  /** What to draw of an annotation at present, for shapes that move. */
  regionsNow?(pane: Pane, view: AnnotationView): Region[];
  /** How to store a new shape or time for such an annotation. */
  ownWrite?(pane: Pane, edit: Edit): OwnWrite;
  /** The index in `pane.shown` of the annotation at the playhead, and whether to scroll with it. */
  rowAtPlayhead?(pane: Pane): { index: number; follow: boolean };

  /** For the status bar, while no drawing tool is chosen. */
  statusHint?(pane: Pane): string;
  /** The pointer's position for the status bar, where it is not in pixels. */
  formatPointer?(point: Point): string;
  /** The height of the viewer's own controls along the bottom, which notices must not cover. */
  controlsHeight?(pane: Pane): number;
  /** A failure to load or play. A missing or unsupported file is reported for every kind alike. */
  problem?(pane: Pane): CanvasProblem | null;
  /** Loads the content again, after such a failure. */
  reload?(pane: Pane): Promise<void>;
}

type MaybeCanvas = CanvasView | null | undefined;

export function kindOf(canvas: MaybeCanvas): CanvasKindDefinition | undefined {
  if (!canvas) return undefined;
  // eslint-disable-next-line layers/no-canvas-kind -- the one place that reads a canvas's kind
  return lookUp("canvasKinds", canvas.kind) ?? lookUp("canvasKinds", "unknown");
}

/** Whether its file, or a server that has it, is known. */
export function hasContent(canvas: MaybeCanvas): boolean {
  return ["ready", "changed", "online", "kept"].includes(canvas?.state ?? "");
}

/** Whether there are tiles, a thumbnail and crops to ask for. A changed file gives none until a person has chosen. */
export const hasPicture = (canvas: MaybeCanvas) =>
  hasContent(canvas) && canvas?.state !== "changed" && kindOf(canvas)?.isPage === true;
