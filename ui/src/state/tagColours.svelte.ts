// The colour of each tag. Shapes lie on the scan, so their colours are the same in light and dark.
import { call } from "../kit/api/call";
import { oneAtATime } from "../kit/api/oneAtATime";
import { ViewState } from "./viewState";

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

function placeByName(tag: string): number {
  let hash = 0x811c9dc5;
  for (const letter of tag) hash = Math.imul(hash ^ (letter.codePointAt(0) ?? 0), 0x01000193) >>> 0;
  return hash % TAG_COLOURS.length;
}

/** The colour that fewest tags have. Among equals it goes by the name, and so is often the same in every project. */
export function freeColour(tag: string, taken: string[]): string {
  const first = placeByName(tag);
  const order = [...TAG_COLOURS.slice(first), ...TAG_COLOURS.slice(0, first)];
  const uses = order.map((colour) => taken.filter((other) => other === colour).length);
  return order[uses.indexOf(Math.min(...uses))] ?? UNTAGGED;
}

/** Beyond this many tags, colours tell nothing apart, and the rest go by their names alone. */
const MOST_GIVEN = 200;

class TagColours {
  #chosen = $state.raw(new Map<string, string>());
  /** Given as each tag was first seen, and kept so that no tag ever changes colour by itself. */
  #given = $state.raw(new Map<string, string>());
  #stored = new ViewState<{ given: [string, string][] }>("tag colours");

  all = $derived(new Map([...this.#given, ...this.#chosen]));

  async restore() {
    const [{ given }] = await Promise.all([this.#stored.read(), this.refresh()]);
    this.#given = new Map(given);
  }

  refresh = oneAtATime(async () => {
    const chosen = Object.entries(await call("tag_colours", {}));
    if (String(chosen) !== String([...this.#chosen])) this.#chosen = new Map(chosen);
  });

  #keep(given: [string, string][]) {
    this.#given = new Map(given);
    this.#stored.write({ given });
  }

  /** Gives a colour to each of these tags that has none. */
  meet(tags: string[]) {
    const { all } = this;
    const room = Math.max(0, MOST_GIVEN - this.#given.size);
    const added = [...new Set(tags)].filter((tag) => !all.has(tag)).slice(0, room);
    if (added.length === 0) return;
    const taken = [...all.values()];
    const give = (tag: string): [string, string] => {
      const colour = freeColour(tag, taken);
      taken.push(colour);
      return [tag, colour];
    };
    this.#keep([...this.#given, ...added.map(give)]);
  }

  /** Frees the colours of tags that are gone. */
  keepOnly(tags: string[]) {
    const used = new Set(tags);
    this.#keep([...this.#given].filter(([tag]) => used.has(tag)));
    this.meet(tags);
  }
}

export const tagColours = new TagColours();

export function colourOf(tag: string | undefined): string {
  if (tag === undefined) return UNTAGGED;
  return tagColours.all.get(tag) ?? TAG_COLOURS[placeByName(tag)] ?? UNTAGGED;
}
