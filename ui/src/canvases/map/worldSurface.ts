// A drawing surface in Web Mercator, for the world map.
import type { Point } from "../../kit/api/bindings";
import { Surface } from "../../stage/surface";
import { INHABITED, WORLD } from "./places";

export function worldSurface(margin: Point): Surface {
  const surface = new Surface({ margin, world: INHABITED });
  surface.page = WORLD;
  return surface;
}
