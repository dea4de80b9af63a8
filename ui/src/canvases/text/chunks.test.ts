// Where a long paragraph is cut.
import { expect, test } from "vitest";
import { chunksOf } from "./chunks";

function cut(text: string) {
  const run = { start: 7, text, bold: false, italic: false, code: false, cell: false };
  const chunks = chunksOf([{ kind: "paragraph", runs: [run] }]);
  return chunks.map(({ parts }) => parts.flatMap(({ runs }) => runs));
}

test("a paragraph of ordinary length stays whole", () => {
  expect(cut("word ".repeat(1500)).flat()).toHaveLength(1);
});

test.each([
  ["sentences", "He holds one messuage. ", /\. $/],
  ["words", "messuage and ", / $/],
  ["letters beyond the basic plane", "a𐌰𐌱", /^[a𐌰𐌱]+$/u],
  ["letters with marks", "xe\u0301\u0323", /^[xe]/],
])("a huge paragraph is cut between %s, and keeps its offsets", (_, unit, intact) => {
  const text = unit.repeat(20_000);
  const chunks = cut(text);
  const runs = chunks.flat();
  expect(runs).toHaveLength(chunks.length);
  expect(runs.map((run) => run.text).join("")).toBe(text);
  for (const run of runs) {
    expect(run.text.length).toBeLessThan(4000);
    expect(run.text).toMatch(intact);
    expect(text.startsWith(run.text, run.start - 7)).toBe(true);
  }
});
