// Selects a page's words, with the pointer or from a search.
import { tick } from "svelte";
import type { TextHit } from "../../kit/api/bindings";
import { boundsOfPoints } from "../../kit/geometry/points";
import { t } from "../../kit/messages/t";
import { type PointerMode, stageOf } from "../../stage/stage.svelte";
import { openCanvas } from "../../state/navigation";
import type { Pane } from "../../state/pane.svelte";
import { definePaneState } from "../../state/paneState";
import { pageTextOf } from "./pageText.svelte";
import { boundsOfRanges, cornersOfBounds, rangesBetween, rangesOfHit, wordNear } from "./words";

/** In screen pixels: how far from a word a selection may start, and how tall a word is legible. */
const REACH = 8;
const LEGIBLE = 18;

export const selectingModeOf = definePaneState((pane): PointerMode => ({
  hint: () => t("pageText.selectHint"),
  cursor: "text",
  press(at) {
    const text = pageTextOf(pane);
    const { lines } = text;
    const start = wordNear(lines, at, REACH * stageOf(pane).unit);
    if (!start) return null;
    pane.select(null);
    text.selectWords(rangesBetween(lines, start, start));
    return (to) => text.selectWords(rangesBetween(lines, start, wordNear(lines, to) ?? start));
  },
}));

export async function showWords(pane: Pane, hit: TextHit) {
  const text = pageTextOf(pane);
  if (hit.canvasKey !== text.canvas) await openCanvas(pane, hit.canvasKey);
  await text.open();
  if (hit.canvasKey !== text.canvas) return;
  const ranges = rangesOfHit(text.lines, hit);
  const all = boundsOfRanges(text.lines, ranges);
  // Words that have no place can be shown only in the panel.
  if (all.length === 0) text.showPanel(true);
  pane.select(null);
  stageOf(pane).chooseTool(null);
  text.goTo(text.line(hit.number)?.number ?? null);
  text.selectWords(ranges);
  await tick();
  pane.focus();
  const [{ surface }, [first]] = [stageOf(pane), all];
  if (!surface || !first) return;
  surface.map.updateSize();
  const bounds = boundsOfPoints(all.flatMap(cornersOfBounds));
  const unit = Math.min(first[3] - first[1], first[2] - first[0]) / LEGIBLE;
  if (unit < surface.unit) surface.centreOn(bounds, unit);
  else surface.reveal(bounds);
}
