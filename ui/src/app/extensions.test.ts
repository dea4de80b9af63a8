// The registries, filled as the window fills them.
import { expect, test, vi } from "vitest";
import { playerOf } from "../canvases/recording/player.svelte";
import { ActionSet } from "../kit/actions/actionSet";
import { catalogues } from "../kit/messages/language.svelte";
import { stageOf } from "../stage/stage.svelte";
import { Pane } from "../state/pane.svelte";
import { registerAll } from "./extensions";
import { menuEntries } from "./menus";

// A pane's player makes its video element at once.
vi.stubGlobal("document", { createElement: () => ({}) });
registerAll();

const named = Object.keys(catalogues.en).filter((key) => key.startsWith("action."));

test("every action is in exactly one menu", () => {
  expect(
    menuEntries()
      .map(({ id }) => `action.${id}`)
      .sort(),
  ).toEqual(named.sort());
});

test("every action in a menu is registered, once", () => {
  const { actions } = new Pane();
  for (const { id } of menuEntries()) expect(actions.get(id).run).toBeTypeOf("function");
  expect(
    () => new ActionSet([{ quit: actions.get("quit") }, { quit: actions.get("quit") }]),
  ).toThrow(/twice/);
});

test("two panes have a canvas, a tool, a player and actions each", () => {
  const [left, right] = [new Pane(), new Pane()];
  const canvas = {
    id: "",
    label: "",
    state: "ready",
    source: 1,
    annotations: 0,
    path: null,
    note: null,
  } as const;
  left.canvas = { ...canvas, key: 1, kind: "image", width: 8, height: 6, duration: null };
  right.canvas = { ...canvas, key: 2, kind: "audio", width: null, height: null, duration: 9 };

  left.actions.get("rectangle").run();
  right.actions.get("loop").run();
  const stateOf = (pane: Pane) => ({
    tool: stageOf(pane).tool?.id,
    looping: playerOf(pane).looping,
    draws: pane.actions.isEnabled("rectangle"),
    plays: pane.actions.isEnabled("play"),
  });
  expect(stateOf(left)).toEqual({ tool: "rectangle", looping: false, draws: true, plays: false });
  expect(stateOf(right)).toEqual({ tool: undefined, looping: true, draws: false, plays: true });
});
