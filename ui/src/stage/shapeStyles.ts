// Shapes as OpenLayers features, and how they look. Each is a bright line on a dark one, so that
// it shows on pale paper and on black film alike.
import Feature from "ol/Feature";
import type Geometry from "ol/geom/Geometry";
import LineString from "ol/geom/LineString";
import OlPoint from "ol/geom/Point";
import Polygon from "ol/geom/Polygon";
import { Circle, Fill, RegularShape, Stroke, Style } from "ol/style";
import type { Shape } from "../kit/api/bindings";
import type { Handle } from "../kit/geometry/handles";
import { type Part, partsOf } from "../kit/geometry/outline";
import { flip } from "./coordinates";

export type Emphasis = "plain" | "hovered" | "selected" | "amongMany";

const INK = "rgba(16, 18, 22, 0.72)";
/** The rim of each shape in a selection of several. */
export const MANY = "#1463ff";
const LOOKS = {
  plain: { width: 2, tint: "14" },
  hovered: { width: 3, tint: "30" },
  selected: { width: 3, tint: "0c" },
  amongMany: { width: 2, tint: "40" },
};
const styles = new Map<string, Style[]>();

function styleFor(colour: string, emphasis: Emphasis): Style[] {
  const known = styles.get(colour + emphasis);
  if (known) return known;
  const { width, tint } = LOOKS[emphasis];
  const isAmongMany = emphasis === "amongMany";
  const rim = new Stroke({ color: emphasis === "selected" ? "#fff" : INK, width: 1.5 });
  const dot = (radius: number, color: string, stroke?: Stroke) =>
    new Circle({ radius, fill: new Fill({ color }), stroke });
  const style = [
    new Style({
      stroke: new Stroke(
        isAmongMany ? { color: MANY, width: width + 5 } : { color: INK, width: width + 2 },
      ),
      fill: new Fill({ color: colour + tint }),
      image: isAmongMany
        ? dot(width + 8, MANY)
        : emphasis === "selected"
          ? dot(width + 6, INK)
          : undefined,
    }),
    // A layer of its own lets all the dark lines be drawn in one batch, and then the bright ones.
    new Style({
      stroke: new Stroke({ color: colour, width }),
      image: dot(width + 3.5, colour, rim),
      zIndex: 1,
    }),
  ];
  styles.set(colour + emphasis, style);
  return style;
}

function geometryOf(part: Part): Geometry {
  switch (part.kind) {
    case "area":
      return new Polygon(part.rings.map((ring) => [...ring, ...ring.slice(0, 1)].map(flip)));
    case "line":
      return new LineString(part.points.map(flip));
    case "dot":
      return new OlPoint(flip(part.at));
  }
}

function styled(geometry: Geometry, style: Style | Style[]): Feature {
  const feature = new Feature(geometry);
  feature.setStyle(style);
  return feature;
}

export function shapeFeatures(shape: Shape, colour: string, emphasis: Emphasis): Feature[] {
  return partsOf(shape).map((part) => styled(geometryOf(part), styleFor(colour, emphasis)));
}

const MARQUEE_STYLE = new Style({
  stroke: new Stroke({ color: MANY, width: 1.5, lineDash: [5, 3] }),
  fill: new Fill({ color: `${MANY}1c` }),
});

export const marqueeFeatures = (area: Shape) =>
  partsOf(area).map((part) => styled(geometryOf(part), MARQUEE_STYLE));

const paint = { fill: new Fill({ color: "#fff" }), stroke: new Stroke({ color: INK, width: 1.5 }) };
const round = (radius: number) => new Style({ image: new Circle({ radius, ...paint }), zIndex: 3 });
const square = (angle: number) =>
  new Style({ image: new RegularShape({ points: 4, radius: 6, angle, ...paint }), zIndex: 3 });

const HANDLE_STYLES: Record<Handle["kind"], Style> = {
  resize: square(Math.PI / 4),
  control: square(0),
  turn: round(5.5),
  vertex: round(4.5),
  insert: round(2.75),
};
const STEM_STYLE = [
  new Style({ stroke: new Stroke({ color: INK, width: 3 }) }),
  new Style({ stroke: new Stroke({ color: "#fff", width: 1 }), zIndex: 2 }),
];

export function handleFeatures({
  kind,
  at,
  stem,
}: Pick<Handle, "kind" | "at" | "stem">): Feature[] {
  const knob = styled(new OlPoint(flip(at)), HANDLE_STYLES[kind]);
  return stem ? [styled(new LineString([stem, at].map(flip)), STEM_STYLE), knob] : [knob];
}
