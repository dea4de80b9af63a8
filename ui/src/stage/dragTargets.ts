// What the pointer can take hold of on a selected shape: a handle, or the shape itself.
import type { Point, Region, Shape } from "../kit/api/bindings";
import { type Handle, handlesOf, nearestHandle } from "../kit/geometry/handles";
import { touches } from "../kit/geometry/outline";
import { distance, minus } from "../kit/geometry/points";
import { moved, offsetWithin } from "../kit/geometry/transform";
import type { Pointer } from "./sketch";
import type { Surface } from "./surface";

export interface DragTarget {
  target: number;
  handle?: Handle;
  reshape: (pointer: Pointer) => Shape;
}

type RegionWithHandles = Region & { handles: Handle[] };

// In screen pixels.
export const PICK_REACH = 6;
const HANDLE_REACH = 9;
const HANDLE_SPACING = 6;

/** The vertices of a dense outline appear as one zooms in, instead of burying it. */
function spacedOut(handles: Handle[], spacing: number): Handle[] {
  let last: Handle | undefined;
  return handles.filter((handle) => {
    if (handle.kind !== "vertex") return true;
    if (last && distance(last.at, handle.at) < spacing) return false;
    last = handle;
    return true;
  });
}

export function withHandles(region: Region, unit: number): RegionWithHandles {
  return { ...region, handles: spacedOut(handlesOf(region.shape, unit), HANDLE_SPACING * unit) };
}

export function dragTargetAt(
  at: Point,
  regions: RegionWithHandles[],
  { unit, page }: Surface,
): DragTarget | null {
  for (const { target, handles } of regions) {
    const handle = nearestHandle(handles, at, HANDLE_REACH * unit);
    if (handle) return { target, handle, reshape: (to) => handle.drag(to.at, to.constrained) };
  }
  const region = regions.find(({ shape }) => touches(shape, at, PICK_REACH * unit));
  if (!region) return null;
  const { target, shape } = region;
  return { target, reshape: (to) => moved(shape, offsetWithin(shape, minus(to.at, at), page)) };
}
