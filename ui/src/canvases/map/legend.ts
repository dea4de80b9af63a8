// The scale and the credits that go with a view of the world.
import type { Point } from "../../kit/api/bindings";
import { t } from "../../kit/messages/t";
import { formatLength } from "./measures";
import { unproject } from "./places";
import { worldLayers } from "./worldLayers.svelte";

const WIDEST_SCALE = 160;

/** A round length, and how many pixels it takes at the middle of the view. */
export function scaleBar({ unit, centre }: { unit: number; centre: Point }) {
  // Mercator stretches the map away from the equator.
  const metresPerPixel = unit * Math.cos((unproject(centre)[1] * Math.PI) / 180);
  const most = metresPerPixel * WIDEST_SCALE;
  const power = 10 ** Math.floor(Math.log10(most));
  const metres = power * ([5, 2].find((step) => step * power <= most) ?? 1);
  return { label: formatLength(metres), pixels: metres / metresPerPixel };
}

export function credits(): string {
  const added = worldLayers.layers.flatMap(
    ({ visible, attribution }) => (visible && attribution) || [],
  );
  return [...new Set([t("map.credit"), ...added])].join(" · ");
}
