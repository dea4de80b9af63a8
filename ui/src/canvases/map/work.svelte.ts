// A person's work on the world map: its own places, those of other canvases, and the placed scans.
import type { AnnotationView, Point } from "../../kit/api/bindings";
import { boundsOf } from "../../kit/geometry/outline";
import { type Bounds, boundsOfPoints } from "../../kit/geometry/points";
import type { Pane } from "../../state/pane.svelte";
import { definePaneState } from "../../state/paneState";
import { scanBounds } from "./layers";
import { worldLayers } from "./worldLayers.svelte";

class PlacesElsewhere {
  /** Each has its place as its region. Null until the map has fetched them. */
  views = $state.raw<AnnotationView[] | null>(null);
}

export const placesElsewhereOf = definePaneState(() => new PlacesElsewhere());

export const placesIn = (pane: Pane) => pane.shown.concat(placesElsewhereOf(pane).views ?? []);

export function boundsOfWork(pane: Pane): Bounds | null {
  const scans = worldLayers.placedScans.filter((placed) => worldLayers.displayOf(placed).visible);
  const corners: Point[] = [];
  const include = ([left, top, right, bottom]: Bounds) =>
    corners.push([left, top], [right, bottom]);
  for (const placed of scans) include(scanBounds(placed));
  for (const { regions } of placesIn(pane)) {
    for (const { shape } of regions) {
      if (shape.type === "POINT") corners.push([shape.geometry.x, shape.geometry.y]);
      else include(boundsOf(shape));
    }
  }
  return corners.length > 0 ? boundsOfPoints(corners) : null;
}
