import { expect, test } from "vitest";
import catalogue from "../../../assets/translations/en.json";
import { menuEntries } from "./menus";

test("every action is in exactly one menu", () => {
  const named = Object.keys(catalogue).filter((key) => key.startsWith("action."));
  expect(menuEntries.map(({ id }) => `action.${id}`).sort()).toEqual(named.sort());
});
