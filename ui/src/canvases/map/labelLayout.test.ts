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

test("an area's name is left out before it is put on a neighbour", () => {
  const row = [-30, 0, 30].map((x) => label("own", x === 0 ? "farm" : "", x, 15));
  const column = [-30, 30].map((y): Label => ({ ...label("own", "", 0, 15), at: [0, y] }));
  expect(sides(row)).toEqual(["farm 0"]);
  expect(sides([...row, ...column])).toEqual([]);
});

test("a name keeps inside the right edge of the view", () => {
  expect(layOut([label("own", "mill", 0)], 1, () => 60, 50)[0]?.offset[0]).toBeLessThan(0);
});
