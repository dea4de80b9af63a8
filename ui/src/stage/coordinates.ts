// Between a canvas's coordinates and those of the OpenLayers map that shows it.
import Projection from "ol/proj/Projection";
import type { Point } from "../kit/api/bindings";
import type { Bounds } from "../kit/geometry/points";

/** The map's y runs up and a canvas's runs down, so the same function converts both ways. */
export const flip = ([x = 0, y = 0]: number[]): Point => [x, 0 - y];
export const toExtent = ([left, top, right, bottom]: Bounds) => [left, -bottom, right, -top];

export const toBounds = ([west = 0, south = 0, east = 0, north = 0]: number[]): Bounds => [
  west,
  -north,
  east,
  -south,
];

export const projection = new Projection({ code: "canvas", units: "pixels" });
