// Names keep off each other and off the pins.
import { expect, test } from "vitest";
import { type Label, layOut } from "./labelLayout";

const label = (kind: Label["kind"], text: string, x: number, radius = 0): Label => ({
  kind,
  text,
  at: [x, 0],
  radius,
});
const sides = (labels: Label[], unit = 1) =>
  layOut(labels, unit, () => 60).map(({ text, offset }) => `${text} ${Math.sign(offset[0])}`);

test("a name that would cover a pin goes to the other side", () => {
  expect(sides([label("own", "mill", 0), label("own", "", 40)])).toEqual(["mill -1"]);
});

test("a town gives way to one's own place, until the map is zoomed in", () => {
  const labels = [label("own", "mill", 0), label("town", "Ely", 30)];
  expect(sides(labels)).toEqual(["mill 1"]);
  expect(sides(labels, 0.1)).toEqual(["mill 1", "Ely 1"]);
});

test("an area has its name inside it once there is room", () => {
  expect(sides([label("own", "farm", 0, 20)])).toEqual(["farm 1"]);
  expect(sides([label("own", "farm", 0, 20)], 0.5)).toEqual(["farm 0"]);
});
