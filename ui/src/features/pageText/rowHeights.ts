// Tells how many rows a line of text wraps into, so that the panel's list can be virtual.
import { wordsOf } from "./words";

export function rowCounter(font: string): (text: string, width: number) => number {
  const context = document.createElement("canvas").getContext("2d");
  if (!context) return () => 1;
  context.font = font;
  const known = new Map<string, number>();
  function widthOf(text: string): number {
    const width = known.get(text) ?? context?.measureText(text).width ?? 0;
    known.set(text, width);
    return width;
  }

  return (text, width) => {
    if (width <= 0 || widthOf(text) <= width) return 1;
    let [rows, used] = [1, 0];
    for (const word of wordsOf(text)) {
      if (used > 0 && used + widthOf(word) > width) [rows, used] = [rows + 1, 0];
      // A word that is wider than the panel is broken.
      for (used += widthOf(word); used > width; used -= width) rows += 1;
      used += widthOf(" ");
    }
    return rows;
  };
}
