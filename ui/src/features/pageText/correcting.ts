// What the editor, the menu and the keys do to a page's lines.
import { tick } from "svelte";
import type { Point, Shape, TextEdit } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import { boundsOf, cornersOf } from "../../kit/geometry/outline";
import { boundsOfPoints } from "../../kit/geometry/points";
import { t } from "../../kit/messages/t";
import { notices } from "../../kit/notices/notices.svelte";
import { stageOf } from "../../stage/stage.svelte";
import type { Pane } from "../../state/pane.svelte";
import { saveQueue } from "../../state/saveQueue";
import type { NewLine } from "./currentLine.svelte";
import { pageTextOf } from "./pageText.svelte";
import { cornersOfBounds } from "./words";

export function revealLine(pane: Pane) {
  const outline = pageTextOf(pane).current?.outline ?? [];
  if (outline.length > 0) stageOf(pane).surface?.reveal(boundsOfPoints(outline));
}

/** Opens a line in the editor, with the cursor at its end or at `caret`. */
export async function correctLine(pane: Pane, line: number | NewLine, caret?: number) {
  const text = pageTextOf(pane);
  text.goTo(line);
  text.selectWords([]);
  text.showPanel(true);
  text.isCorrecting = true;
  await tick();
  const at = caret ?? text.field?.value.length ?? 0;
  text.field?.focus();
  text.field?.setSelectionRange(at, at);
  revealLine(pane);
}

export function stopCorrecting(pane: Pane) {
  pageTextOf(pane).isCorrecting = false;
  void saveQueue.flush();
  pane.focus();
}

/** Adds a line with no place after the current one, or at the end. */
export function addLine(pane: Pane) {
  const { current, lines } = pageTextOf(pane);
  const after = current ? current.number : (lines.at(-1)?.number ?? null);
  return correctLine(pane, { outline: [], after });
}

/** False if there is no line that way. */
export function stepLine(pane: Pane, step: 1 | -1): boolean {
  const text = pageTextOf(pane);
  const index = text.indexOf(text.current?.number);
  const next = index < 0 ? undefined : text.lines[index + step];
  if (next) void correctLine(pane, next.number);
  return next !== undefined;
}

export function confirmLine(pane: Pane) {
  const { current } = pageTextOf(pane);
  current?.confirm();
  if (!current || stepLine(pane, 1)) return;
  // Someone who types a page without drawing its lines goes on as in any text.
  if (current.outline.length === 0 && current.text.trim()) void addLine(pane);
  else if (!stageOf(pane).areaRequest) notices.tell(t("pageText.lastLine"));
}

/** Makes an edit to the current line, once what was typed in it is stored. */
async function editLine(pane: Pane, editOf: (line: number) => TextEdit, caret?: number) {
  const text = pageTextOf(pane);
  const { current } = text;
  if (!current) return;
  await saveQueue.run(async () => {
    const { canvas, number } = current;
    if (number === null || !current.isSaved) throw new Error(t("pageText.unsavedLine"));
    const edited = await call("edit_text", { canvas, edit: editOf(number) });
    const hasMovedOn = text.current !== current;
    text.accept(canvas, edited.text);
    if (hasMovedOn) return;
    if (edited.line !== null && text.isCorrecting) await correctLine(pane, edited.line, caret);
    else text.goTo(edited.line);
  });
}

export function splitLine(pane: Pane) {
  const { field } = pageTextOf(pane);
  // The line is stored with single spaces, and none at its start.
  const before = field?.value.slice(0, field.selectionStart).replace(/\s+/g, " ").trimStart();
  return editLine(pane, (line) => ({ kind: "split", line, at: before?.length ?? 0 }), 0);
}

export function joinLine(pane: Pane) {
  const seam = pageTextOf(pane).current?.text.length;
  return editLine(pane, (line) => ({ kind: "join", line }), seam);
}

export function moveLine(pane: Pane, step: 1 | -1) {
  const text = pageTextOf(pane);
  const placeOf = (line: number) => Math.max(0, text.indexOf(line) + step);
  return editLine(pane, (line) => ({ kind: "move", line, to: placeOf(line) }));
}

export const deleteLine = (pane: Pane) =>
  editLine(pane, (line) => ({ kind: "delete", lines: [line] }));

function outlineOf(shape: Shape): Point[] {
  return shape.type === "RECTANGLE" ? cornersOf(shape.geometry) : cornersOfBounds(boundsOf(shape));
}

export const isDrawingLines = (pane: Pane) =>
  stageOf(pane).areaRequest?.hint === t("pageText.drawHint");

/** Each box that is drawn becomes a line, with the cursor in it, until another tool is chosen. */
export function drawLines(pane: Pane) {
  pageTextOf(pane).showPanel(true);
  stageOf(pane).askForArea("rectangle", t("pageText.drawHint"), (shape) => {
    drawLines(pane);
    void correctLine(pane, { outline: outlineOf(shape), after: null });
  });
}

export function redrawLine(pane: Pane) {
  stageOf(pane).askForArea("rectangle", t("pageText.redrawHint"), (shape) => {
    const outline = outlineOf(shape);
    editLine(pane, (line) => ({ kind: "reshape", line, outline })).catch(notices.fail);
  });
}
