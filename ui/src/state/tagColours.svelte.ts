// The colour of each tag. Shapes lie on the scan, so their colours are the same in light and dark.
import { call } from "../kit/api/call";
import { oneAtATime } from "../kit/api/oneAtATime";

const UNTAGGED = "#ffc53d";
export const TAG_COLOURS = [
  "#ff6b57",
  "#35c9ff",
  "#54dd8a",
  "#ff7ad1",
  "#b79bff",
  "#ff9838",
  "#2fe0cd",
  "#c3e84a",
  "#7aa2ff",
];

class TagColours {
  chosen = $state.raw(new Map<string, string>());

  refresh = oneAtATime(async () => {
    const chosen = Object.entries(await call("tag_colours", {}));
    if (String(chosen) !== String([...this.chosen])) this.chosen = new Map(chosen);
  });
}

export const tagColours = new TagColours();

/** Until one is chosen, a tag's colour comes from its name, and so is the same in every project. */
export function colourOf(tag: string | undefined): string {
  if (tag === undefined) return UNTAGGED;
  let hash = 0x811c9dc5;
  for (const letter of tag) hash = Math.imul(hash ^ (letter.codePointAt(0) ?? 0), 0x01000193) >>> 0;
  return tagColours.chosen.get(tag) ?? TAG_COLOURS[hash % TAG_COLOURS.length] ?? UNTAGGED;
}
