// What one's own places are called on the map, and where their names go.
import Polygon from "ol/geom/Polygon";
import type { AnnotationView, Shape } from "../../kit/api/bindings";
import { partsOf } from "../../kit/geometry/outline";
import { between, type Bounds, isWithin } from "../../kit/geometry/points";
import type { Label } from "./labelLayout";

/** With more places than this in view, a few names among them would be an arbitrary choice. */
const MOST_NAMED = 600;
const LONGEST_NAME = 28;

type Anchor = Pick<Label, "at" | "radius">;

function anchorOf(shape: Shape): Anchor | null {
  if (shape.type === "POINT") return { at: [shape.geometry.x, shape.geometry.y], radius: 0 };
  const [part] = partsOf(shape);
  if (!part || part.kind === "dot") return part ? { at: part.at, radius: 0 } : null;
  if (part.kind === "line") {
    const middle = (part.points.length - 1) / 2;
    const [from, to] = [part.points[Math.floor(middle)], part.points[Math.ceil(middle)]];
    return from && to ? { at: between(from, to), radius: 0 } : null;
  }
  const closed = part.rings.map((ring) => [...ring, ...ring.slice(0, 1)]);
  const [x = 0, y = 0, width = 0] = new Polygon(closed).getInteriorPoint().getCoordinates();
  return { at: [x, y], radius: width / 2 };
}

const anchors = new WeakMap<Shape, Anchor | null>();

function nameOf({ summary, scope, tags }: AnnotationView): string {
  const words = summary || (scope.kind === "passage" ? scope.quote : (tags[0] ?? ""));
  const letters = [...words.trim().replace(/\s+/g, " ")];
  if (letters.length <= LONGEST_NAME) return letters.join("");
  // At the end of a word, unless that would leave too little.
  return `${letters
    .slice(0, LONGEST_NAME)
    .join("")
    .replace(/[,;:.]? \S{0,12}$/u, "")}…`;
}

export function ownLabels(views: AnnotationView[], bounds: Bounds): Label[] {
  const labels: Label[] = [];
  for (const view of views) {
    const shape = view.regions[0]?.shape;
    if (!shape) continue;
    if (!anchors.has(shape)) anchors.set(shape, anchorOf(shape));
    const anchor = anchors.get(shape);
    if (!anchor || !isWithin(anchor.at, bounds)) continue;
    if (labels.push({ kind: "own", text: nameOf(view), ...anchor }) > MOST_NAMED) return [];
  }
  return labels;
}
