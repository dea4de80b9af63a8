// The translations stay in step with the English.
import { expect, test } from "vitest";
import { catalogues, type Message } from "./language.svelte";

/** For each message, the names to be filled in. A singular may spell its number out. */
function blanks(catalogue: Record<string, Message>) {
  return Object.entries(catalogue).map(([key, message]) => {
    const text = typeof message === "string" ? message : message.other;
    return `${key}: ${text.match(/\{\w+\}/g)?.sort() ?? (text.trim() ? "" : "is empty")}`;
  });
}

test.each(Object.entries(catalogues))(
  "%s has every message, with the same blanks",
  (_, catalogue) => {
    expect(blanks(catalogue).sort()).toEqual(blanks(catalogues.en).sort());
  },
);
