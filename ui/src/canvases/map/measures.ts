// Writes lengths, areas and coordinates in the window's language.
import type { PlaceDescription, Point } from "../../kit/api/bindings";
import { t } from "../../kit/messages/t";
import { wrapLongitude } from "./places";

const rounded = (value: number) => Number(value.toPrecision(value < 1000 ? 3 : 4));

export function formatLength(metres: number): string {
  return metres < 1000
    ? t("unit.m", { value: rounded(metres) })
    : t("unit.km", { value: rounded(metres / 1000) });
}

function formatArea(squareMetres: number): string {
  if (squareMetres < 1e6) return t("unit.m2", { value: rounded(squareMetres) });
  return t("unit.km2", { value: rounded(squareMetres / 1e6) });
}

/** An area with the way round it, or a length. Empty for a point. */
export function formatSize({ metres, squareMetres }: PlaceDescription): string {
  if (squareMetres > 0)
    return t("place.area", { area: formatArea(squareMetres), length: formatLength(metres) });
  return metres > 0 ? formatLength(metres) : "";
}

export function formatPlace([east, north]: Point): string {
  const longitude = wrapLongitude(east);
  const part = (value: number, side: "north" | "south" | "east" | "west") =>
    t(`compass.${side}`, { degrees: Math.abs(value).toFixed(5) });
  return `${part(north, north < 0 ? "south" : "north")} ${part(longitude, longitude < 0 ? "west" : "east")}`;
}
