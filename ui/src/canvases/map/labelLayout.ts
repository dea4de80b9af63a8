// Decides which names fit on the map, and on which side of their places. OpenLayers can do this only
// within one image layer, and these names lie both under and over the scans.
import type { Point } from "../../kit/api/bindings";
import type { Bounds } from "../../kit/geometry/points";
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

const boxAt = ([x, y]: Point, across: number, up: number): Bounds => [
  x - across,
  y - up,
  x + across,
  y + up,
];

/** Earlier labels win. `unit` is the canvas units to a screen pixel. */
export function layOut(
  labels: Label[],
  unit: number,
  widthOf: (label: Label) => number,
): PlacedLabel[] {
  const onScreen = ({ at }: Label): Point => [at[0] / unit, at[1] / unit];
  const pins = labels.filter(({ kind, radius }) => kind === "own" && radius === 0);
  const taken = pins.map((pin) => boxAt(onScreen(pin), DOT.own - 2, DOT.own - 2));
  const isFree = (box: Bounds) => !taken.some((other) => overlaps(other, box));

  return labels.flatMap((label) => {
    const { kind, radius, text } = label;
    const [[x, y], half, room] = [onScreen(label), widthOf(label) / 2, ROOM[kind]];
    const dot = boxAt([x, y], DOT[kind], DOT[kind]);
    if (!text || (kind === "town" && !isFree(dot))) return [];
    const aside = radius / unit + DOT[kind] + 2 + half;
    const above = DOT[kind] + 2 + HALF_HEIGHT;
    const offsets: Point[] =
      kind === "country" || radius / unit > half
        ? [
            [0, 0],
            [0, -2 * above],
            [0, 2 * above],
          ]
        : [
            [aside, 0],
            [-aside, 0],
            [0, -above],
            [0, above],
          ];
    const box = ([dx, dy]: Point, room: number) =>
      boxAt([x + dx, y + dy], half + room, HALF_HEIGHT + room);
    const offset = offsets
      .slice(0, kind === "own" ? undefined : 2)
      .find((one) => isFree(box(one, room)));
    if (!offset) return [];
    taken.push(box(offset, 0));
    if (kind === "town") taken.push(dot);
    return [{ ...label, offset }];
  });
}
