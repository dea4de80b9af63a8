// Handles, picking and moving, on shapes of each type.
import { describe, expect, test } from "vitest";
import type { Point, Shape } from "../api/bindings";
import { type Handle, handlesOf, nearestHandle } from "./handles";
import { boundsOf, cornersOf, touches } from "./outline";
import { distance, simplified } from "./points";
import { moved, offsetWithin } from "./transform";

const box = (rot = 0): Shape => ({
  type: "RECTANGLE",
  geometry: { x: 100, y: 100, w: 200, h: 100, rot },
});
const polygon = (...points: Point[]): Shape => ({ type: "POLYGON", geometry: { points } });
const square = (from: number, to: number) => ({
  points: [
    [from, from],
    [to, from],
    [to, to],
    [from, to],
  ] satisfies Point[],
});
const corners = (shape: Shape) => (shape.type === "RECTANGLE" ? cornersOf(shape.geometry) : []);

function handleAt(shape: Shape, at: Point): Handle {
  const handle = nearestHandle(handlesOf(shape, 1), at, 0.01);
  if (!handle) throw new Error(`no handle at ${at}`);
  return handle;
}

describe("handles", () => {
  test("a corner dragged past the opposite one turns the rectangle inside out, on whole pixels", () => {
    const shape = handleAt(box(), [300, 200]).drag([40.4, 70.6], false);
    expect(shape.geometry).toEqual({ x: 40, y: 71, w: 60, h: 29 });
  });

  test("resizing a turned rectangle leaves its opposite corner in place", () => {
    const [fixed = [0, 0], , dragged = [0, 0]] = corners(box(0.5));
    const [first = [0, 0], , third = [0, 0]] = corners(
      handleAt(box(0.5), dragged).drag([330, 300], false),
    );
    expect(distance(first, fixed)).toBeLessThan(0.02);
    expect(distance(third, [330, 300])).toBeLessThan(0.02);
  });

  test("turning is clockwise, and comes back to exactly upright", () => {
    const turn = handleAt(box(), [200, 74]);
    expect(turn.drag([400, 150], false).geometry).toHaveProperty("rot", Math.PI / 2);
    expect(turn.drag([200.2, 50], false).geometry).not.toHaveProperty("rot");
  });

  test("a vertex is added on the closing side, and a triangle keeps its three", () => {
    const triangle = polygon([0, 0], [100, 0], [0, 100]);
    expect(handleAt(triangle, [0, 50]).drag([-9, 50], false)).toEqual(
      polygon([0, 0], [100, 0], [0, 100], [-9, 50]),
    );
    expect(handleAt(triangle, [100, 0]).remove).toBeUndefined();
  });

  test("a vertex of a curve takes its control points along", () => {
    const curve: Shape = {
      type: "POLYLINE",
      geometry: {
        points: [
          { type: "CURVE", point: [0, 0], outHandle: [10, 20] },
          { type: "CORNER", point: [90, 0] },
        ],
      },
    };
    expect(handleAt(curve, [0, 0]).drag([5, 5], false)).toHaveProperty(
      "geometry.points.0.outHandle",
      [15, 25],
    );
  });
});

describe("picking", () => {
  test("a hole is not part of its shape", () => {
    const rings = [square(0, 100), square(30, 70)];
    const frame: Shape = { type: "MULTIPOLYGON", geometry: { polygons: [{ rings }] } };
    expect(touches(frame, [15, 15], 2)).toBe(true);
    expect(touches(frame, [50, 50], 2)).toBe(false);
  });

  test("repeated vertices and a crossing are ordinary", () => {
    const bow = polygon([0, 0], [0, 0], [100, 100], [100, 0], [0, 100]);
    expect(touches(bow, [10, 50], 1)).toBe(true);
    expect(touches(bow, [50, 10], 1)).toBe(false);
  });
});

describe("moving", () => {
  test("stops at the edge of the page", () => {
    const shape = moved(box(), offsetWithin(box(), [-500, 20.4], [0, 0, 800, 600]));
    expect(boundsOf(shape)).toEqual([0, 120, 200, 220]);
  });

  test("does not pull in a shape that already overhangs", () => {
    expect(offsetWithin(box(), [0, 5], [0, 0, 250, 600])).toEqual([0, 5]);
  });
});

test("a freehand trail keeps its bends and loses its jitter", () => {
  const trail: Point[] = [
    [0, 0],
    [5, 0.2],
    [10, 0],
    [10.2, 5],
    [10, 10],
  ];
  expect(simplified(trail, 0.75)).toEqual([
    [0, 0],
    [10, 0],
    [10, 10],
  ]);
});
