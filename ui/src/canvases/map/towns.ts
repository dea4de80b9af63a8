// The places of the gazetteers: how they are told apart, and which of them lie in view.
import type { Town } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import type { Bounds } from "../../kit/geometry/points";
import { language } from "../../kit/messages/language.svelte";
import type { Label } from "./labelLayout";
import { project, unproject, wrapLongitude } from "./places";

/** Towns are named once a pixel is fewer metres than this. */
const NAMED_BELOW = 9000;
const MOST_NAMED = 200;

export const placeOfTown = ({ lon, lat }: Town) => `POINT(${lon} ${lat})`;

function countryName(code: string): string {
  // A gazetteer of one's own may give anything as a country, and Intl throws at what is no code.
  if (!/^[A-Z]{2}$/.test(code)) return code;
  return new Intl.DisplayNames(language.tag, { type: "region" }).of(code) ?? code;
}

/** What tells a town from its namesakes. */
export const whereabouts = ({ region, country, gazetteer }: Town) =>
  [[region, countryName(country)].filter(Boolean).join(", "), gazetteer]
    .filter(Boolean)
    .join(" · ");

/** The largest first. */
export async function townLabels(
  [left, top, right, bottom]: Bounds,
  unit: number,
): Promise<Label[]> {
  if (unit > NAMED_BELOW) return [];
  const [[west, south], [east, north]] = [unproject([left, bottom]), unproject([right, top])];
  const [from, to] = east - west < 360 ? [wrapLongitude(west), wrapLongitude(east)] : [-180, 180];
  const towns = await call("towns_within", { bounds: [from, south, to, north], limit: MOST_NAMED });
  return towns.map(({ name, lon, lat }) => {
    // The view may reach into the next copy of the world.
    const turns = Math.round(((west + east) / 2 - lon) / 360);
    return { kind: "town", text: name, at: project([lon + 360 * turns, lat]), radius: 0 };
  });
}
