// Tags get colours of their own.
import { expect, test } from "vitest";
import { freeColour, TAG_COLOURS } from "./tagColours.svelte";

test("no colour is given twice while another is unused", () => {
  const taken: string[] = [];
  for (const tag of "person place date seal wax hand stain margin initial".split(" "))
    taken.push(freeColour(tag, taken));
  expect(taken.toSorted()).toEqual(TAG_COLOURS.toSorted());
});
