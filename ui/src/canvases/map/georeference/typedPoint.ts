// Reads the two numbers of a point in a projected coordinate system.
import type { Point } from "../../../kit/api/bindings";

/** A comma before exactly three digits may as well mark thousands, so it is not taken for a decimal one. */
const NUMBER = /^[-+]?\d+(\.\d+|,(\d{1,2}|\d{4,}))?$/;

/** Null unless the text is two numbers, and can be read in only one way. */
export function parsePoint(text: string): Point | null {
  const words = text
    .trim()
    .replaceAll("−", "-")
    .split(/\s*;\s*|\s*,\s+|\s+/);
  const parts = words.length === 1 ? words.join("").split(",") : words;
  if (parts.length !== 2 || !parts.every((part) => NUMBER.test(part))) return null;
  const [x = 0, y = 0] = parts.map((part) => Number(part.replace(",", ".")));
  return [x, y];
}
