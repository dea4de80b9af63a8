// Decides which names fit on the map, and on which side of their places. OpenLayers can do this only
// within one image layer, and these names lie both under and over the scans.
import type { Point } from "../../kit/api/bindings";
import { type Bounds, isWithin } from "../../kit/geometry/points";
import { overlaps } from "../../stage/preparedShapes";

export interface Label {
  kind: "own" | "country" | "town";
  at: Point;
  text: string;
  /** Half the width of what is named, in canvas units. A name that fits inside it goes there. */
  radius: number;
}

export interface PlacedLabel extends Label {
  /** From its place to the middle of its text, in screen pixels. */
  offset: Point;
}

// In screen pixels.
const HALF_HEIGHT = 8;
const DOT = { own: 8, country: 0, town: 4 };
/** The room that a name keeps round it. Towns keep most, so that the base map stays quiet. */
const ROOM = { own: 1, country: 3, town: 14 };

/** An area has its name inside it once it is this part of the name's width. */
const INSIDE_FROM = 0.7;

const boxAt = ([x, y]: Point, across: number, up: number): Bounds => [
  x - across,
  y - up,
  x + across,
  y + up,
];

/** Where a name may go, best first. `radius` and `half`, half the name's width, are in screen pixels. */
function offsetsFor(kind: Label["kind"], radius: number, half: number): Point[] {
  const along = (...steps: number[]) => steps.map((step): Point => [0, step]);
  if (kind === "country") return along(0, -2.5 * HALF_HEIGHT);
  if (radius > half * INSIDE_FROM)
    return radius > 5 * HALF_HEIGHT ? along(0, -2.5 * HALF_HEIGHT, 2.5 * HALF_HEIGHT) : along(0);
  const gap = radius + DOT[kind] + 2;
  const [aside, above] = [gap + half, gap + HALF_HEIGHT];
  const sides = [aside, -aside].map((step): Point => [step, 0]);
  return kind === "town" ? sides : [...sides, ...along(-above, above)];
}

/** Earlier labels win. `unit` is the canvas units to a screen pixel, and `edge` the right of the view. */
export function layOut(
  labels: Label[],
  unit: number,
  widthOf: (label: Label) => number,
  edge = Infinity,
): PlacedLabel[] {
  const onScreen = ({ at }: Label): Point => [at[0] / unit, at[1] / unit];
  const own = labels.filter(({ kind }) => kind === "own");
  const pins = own.filter(({ radius }) => radius === 0);
  const areas = own
    .filter(({ radius }) => radius > 0)
    .map((area) => boxAt(onScreen(area), area.radius / unit, area.radius / unit));
  const taken = pins.map((pin) => boxAt(onScreen(pin), DOT.own - 2, DOT.own - 2));
  const isFree = (box: Bounds, of = taken) => !of.some((other) => overlaps(other, box));

  return labels.flatMap((label) => {
    const { kind, radius, text } = label;
    const [[x, y], half] = [onScreen(label), widthOf(label) / 2];
    const dot = boxAt([x, y], DOT[kind], DOT[kind]);
    if (!text || (kind === "town" && !isFree(dot))) return [];
    const box = ([dx, dy]: Point, room = 0) =>
      boxAt([x + dx, y + dy], half + room, HALF_HEIGHT + room);
    // An area's name that lay on its neighbour would be read as the neighbour's.
    const isBeside = kind === "own" && radius > 0 && radius / unit <= half * INSIDE_FROM;
    const neighbours = isBeside ? areas.filter((area) => !isWithin([x, y], area)) : [];
    const free = offsetsFor(kind, radius / unit, half).filter(
      (one) => isFree(box(one, ROOM[kind])) && isFree(box(one), neighbours),
    );
    const offset = free.find((one) => box(one)[2] <= edge / unit) ?? free[0];
    if (!offset) return [];
    taken.push(box(offset));
    if (kind === "town") taken.push(dot);
    return [{ ...label, offset }];
  });
}
