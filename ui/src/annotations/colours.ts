// Shapes lie on the scan, not on the interface, so their colours are the same in light and dark.
const UNTAGGED = "#ffc53d";
const TAG_COLOURS = [
  "#ff6b57",
  "#35c9ff",
  "#54dd8a",
  "#ff7ad1",
  "#b79bff",
  "#ff9838",
  "#2fe0cd",
  "#c3e84a",
  "#7aa2ff",
] as const;

/** A tag's colour comes from its name, so it is the same on every page and in every project. */
export function colourOf(tag: string | undefined): string {
  if (tag === undefined) return UNTAGGED;
  let hash = 0x811c9dc5;
  for (const letter of tag) hash = Math.imul(hash ^ (letter.codePointAt(0) ?? 0), 0x01000193) >>> 0;
  return TAG_COLOURS[hash % TAG_COLOURS.length] ?? UNTAGGED;
}
