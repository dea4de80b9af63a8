// The points on either side of the georeferencing dialog, and how they are drawn.
import Feature from "ol/Feature";
import { LineString, Point as OlPoint } from "ol/geom";
import { Circle, Fill, Stroke, Style, Text } from "ol/style";
import type { Point } from "../../../kit/api/bindings";
import { flip } from "../../../stage/coordinates";
import type { Pair } from "./draft.svelte";

export interface Marker {
  at: Point;
  look: "used" | "unused" | "pending" | "corner";
  /** Where the fit puts it; a line shows how far off that is. */
  fitted?: Point;
}

const INK = "#16181c";
const COLOURS = { used: "#ffc53d", unused: "#b4b8bf", pending: "#35c9ff", corner: "#fff" };
const ERROR_LINE = new Style({ stroke: new Stroke({ color: "#ff4a3d", width: 2 }) });

/** The half-made pair's comes last. */
export function markersOf(
  pairs: Pair[],
  pending: Point | undefined,
  side: (pair: Pair) => Omit<Marker, "look">,
): Marker[] {
  const made = pairs.map((pair): Marker => ({
    ...side(pair),
    look: pair.isUsed ? "used" : "unused",
  }));
  return pending ? [...made, { at: pending, look: "pending" }] : made;
}

export function markerFeatures({ at, look, fitted }: Marker, index: number): Feature[] {
  const fill = new Fill({ color: COLOURS[look] });
  const image = new Circle({ radius: 4, fill, stroke: new Stroke({ color: INK, width: 1.5 }) });
  const text = new Text({
    text: look === "corner" ? "" : String(index + 1),
    font: "700 13px sans-serif",
    offsetY: -14,
    fill,
    stroke: new Stroke({ color: INK, width: 3 }),
  });
  const [dot, line] = [
    new Feature(new OlPoint(flip(at))),
    new Feature(new LineString([at, fitted ?? at].map(flip))),
  ];
  dot.setStyle(new Style({ image, text, zIndex: 1 }));
  line.setStyle(ERROR_LINE);
  return [line, dot];
}
