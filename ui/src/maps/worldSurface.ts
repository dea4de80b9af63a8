import type { Point } from "../api/bindings";
import { Surface } from "../stage/surface";
import { INHABITED, WORLD } from "./places";

export function worldSurface(margin: Point): Surface {
  const surface = new Surface({ margin, world: INHABITED });
  surface.page = WORLD;
  return surface;
}
