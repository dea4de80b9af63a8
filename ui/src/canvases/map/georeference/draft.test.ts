// A draft loses nothing: not to Escape, to undo, or to being closed.
import { expect, test } from "vitest";
import { Draft, type DraftContent } from "./draft.svelte";

const EMPTY: DraftContent = { pairs: [], method: "affine", projection: null, mask: [] };

function draftWithPair() {
  const kept: (DraftContent | null)[] = [];
  const draft = new Draft(EMPTY, null, (unsaved) => kept.push(unsaved));
  draft.add({ pixel: [1, 2] });
  draft.add({ place: [3, 4] });
  return { draft, kept };
}

test("undo takes the half-made pair first, and redo brings back only whole ones", () => {
  const { draft } = draftWithPair();
  draft.add({ pixel: [5, 6] });
  draft.step("undo");
  expect([draft.isHalfMade, draft.content.pairs.length]).toEqual([false, 1]);
  draft.step("undo");
  expect([draft.content, draft.can("undo")]).toEqual([EMPTY, false]);
  draft.step("redo");
  expect(draft.content.pairs).toEqual([{ pixel: [1, 2], place: [3, 4], isUsed: true }]);
  expect(draft.can("redo")).toBe(false);
});

test("only what differs from the saved georeference is kept", () => {
  const { draft, kept } = draftWithPair();
  const { content } = draft;
  draft.markSaved(content);
  draft.edit(0, { isUsed: false });
  draft.step("undo");
  expect(kept.map((one) => one?.pairs[0]?.isUsed)).toEqual([true, undefined, false, undefined]);
});

test("a draft from an earlier time can be undone to what is saved", () => {
  const draft = new Draft(EMPTY, draftWithPair().draft.content, () => {});
  expect(draft.isUnsaved).toBe(true);
  draft.step("undo");
  expect(draft.isUnsaved).toBe(false);
});
