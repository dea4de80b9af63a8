// What a transcriber does to passages: begin one, type in it, go on to the next, split and join.
import { tick } from "svelte";
import type { NewBody, PassageDraft, TimeRange } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import { t } from "../../kit/messages/t";
import { notices } from "../../kit/notices/notices.svelte";
import { formatTime, toMilliseconds } from "../../kit/time/time";
import { isHtml } from "../../state/describe";
import { isReadOnly } from "../../state/extensions";
import type { Pane } from "../../state/pane.svelte";
import { saveQueue } from "../../state/saveQueue";
import type { Selection } from "../../state/selection.svelte";
import { countWhile, type Passage, passageOf, transcriptionBodyOf } from "./passages";
import { playerOf } from "./player.svelte";
import { transcriptOf } from "./transcript.svelte";

/** How long a passage lasts until its end is given. */
const OPEN_SECONDS = 5;
/** Playing goes back this far after a pause for typing, so that no word falls between. */
const REWIND_SECONDS = 1.5;
/** Times that are closer than this are taken for the same place. */
const NEAR = 0.1;

export const newPassageId = () => `urn:uuid:${crypto.randomUUID()}`;

/** Stores passages as one step, and shows them. To be run in the save queue. */
export async function savePassages(
  pane: Pane,
  canvas: number,
  passages: PassageDraft[],
  gesture?: string,
) {
  const views = await call("save_passages", { canvas, passages, gesture });
  pane.accept(canvas, ...views);
  return views;
}

/** For each passage that is being edited: the id for a transcription that it lacks, and its step of undo. */
const visits = new WeakMap<Selection, { body: string; gesture: string }>();

function visitOf(selection: Selection) {
  const visit = visits.get(selection) ?? {
    body: crypto.randomUUID(),
    gesture: crypto.randomUUID(),
  };
  visits.set(selection, visit);
  return visit;
}

export const bodyIdOf = (selection: Selection) =>
  transcriptionBodyOf(selection.view)?.id ?? visitOf(selection).body;

/** The words of passages that are being joined. Stored as usual, they would go to one that is then in the trash. */
const heldBack = new WeakMap<Selection, string>();

export const textOf = (selection: Selection) =>
  heldBack.get(selection) ??
  selection.typed(bodyIdOf(selection)) ??
  (selection.view && passageOf(selection.view)?.text) ??
  "";

/** Formatted words would lose their formatting here. The annotation's editor keeps it. */
export const mayType = (selection: Selection) =>
  !selection.readOnly && !isHtml(transcriptionBodyOf(selection.view));

export function typeIn(selection: Selection, value: string, gesture = visitOf(selection).gesture) {
  if (heldBack.has(selection)) heldBack.set(selection, value);
  else selection.type({ id: bodyIdOf(selection), purpose: "transcribing", value }, gesture);
}

/** Puts the cursor in the selected passage; at its end, unless `at` says otherwise. */
export async function focusText(pane: Pane, at = Infinity) {
  await tick();
  const { field } = transcriptOf(pane);
  const offset = Math.min(at, field?.value.length ?? 0);
  field?.focus({ preventScroll: true });
  field?.setSelectionRange(offset, offset);
}

/** Selects a passage that is stored only once something is put in it. */
function draftPassage(pane: Pane, range: TimeRange, speaker: string, like?: Selection) {
  const transcript = transcriptOf(pane);
  pane.begin(null);
  const { selection } = pane;
  if (!selection) return null;
  const id = newPassageId();
  transcript.drafted.set(selection, speaker);
  const annotate = async (canvas: number, bodies: NewBody[]) => {
    const { gesture } = visitOf(selection);
    const speaker = transcript.drafted.get(selection);
    const draft = { id, range: selection.range, speaker, like: like?.view?.id };
    const [view] = await call("save_passages", { canvas, passages: [draft], gesture });
    if (view && bodies.length === 0) return view;
    const edits = bodies.map((body) => ({ op: "addBody" as const, body }));
    return call("edit_annotation", { canvas, id, edits, gesture });
  };
  selection.prepare({ annotate }, range);
  return selection;
}

export function setSpeaker(pane: Pane, selection: Selection, speaker: string) {
  const transcript = transcriptOf(pane);
  const chosen = (transcript.chosen = { selection, speaker });
  transcript.drafted.set(selection, speaker);
  function forget() {
    if (transcript.chosen === chosen) transcript.chosen = null;
  }
  async function run() {
    const { canvas, view } = selection;
    if (view) await savePassages(pane, canvas, [{ id: view.id, speaker }]);
    forget();
  }
  saveQueue.saveNow(`${visitOf(selection).body} speaker`, { run, onDiscard: forget });
}

/** The index of the first passage that starts after a time. */
function indexAfter(passages: Passage[], time: number): number {
  return countWhile(passages.length, (index) => (passages[index]?.start ?? 0) <= time);
}

function speakerBefore(pane: Pane, time: number): string {
  const { passages } = transcriptOf(pane);
  return passages[indexAfter(passages, time) - 1]?.speaker ?? "";
}

/** For a range that was marked by dragging or by keys. */
export function markPassage(pane: Pane, range: TimeRange) {
  draftPassage(pane, range, "")?.setTime(range);
  return focusText(pane);
}

function beginAt(pane: Pane, start: number, speaker: string) {
  const [transcript, player] = [transcriptOf(pane), playerOf(pane)];
  if (start > player.duration - NEAR) return notices.tell(t("transcript.atEnd"));
  const next = transcript.passages[indexAfter(transcript.passages, start + NEAR)];
  const end = Math.min(start + OPEN_SECONDS, next?.start ?? Infinity);
  transcript.open = draftPassage(pane, player.rangeBetween(start, end), speaker);
  return focusText(pane);
}

/** Goes into the selected passage, or the one at the playhead, or a new one there. */
export function startWriting(pane: Pane) {
  const { current, passages, heard } = transcriptOf(pane);
  const { frameStart } = playerOf(pane);
  const here = passages[heard.at(-1) ?? -1];
  if (!current && !here) return beginAt(pane, frameStart, speakerBefore(pane, frameStart));
  if (!current && here) pane.select(here.view.id);
  return focusText(pane);
}

/** The passage before or after the selected one. */
export function neighbourOf(pane: Pane, step: 1 | -1): Passage | undefined {
  const { current, passages } = transcriptOf(pane);
  if (!current?.range) return undefined;
  const index = passages.findIndex(({ view }) => view.id === current.view?.id);
  if (index >= 0) return passages[index + step];
  return passages[indexAfter(passages, current.range.start) + Math.min(step, 0)];
}

export function goTo(pane: Pane, { view, start }: Passage, cursor?: number) {
  pane.select(view.id);
  playerOf(pane).seek(start);
  return focusText(pane, cursor);
}

/** Ends an open passage at the playhead and begins another. One whose end was settled keeps it. */
export function nextPassage(pane: Pane) {
  const [transcript, player] = [transcriptOf(pane), playerOf(pane)];
  const { current } = transcript;
  if (!current?.range) return startWriting(pane);
  const { start, end = player.duration } = current.range;
  const [now, speaker] = [player.frameStart, transcript.speakerIn(current)];
  if (transcript.open === current) {
    if (!current.view && textOf(current) === "") return beginAt(pane, now, speaker);
    if (now < start + NEAR) return notices.tell(t("transcript.playOn"));
    current.setTime({ start, end: now }, visitOf(current).gesture);
    transcript.open = null;
    return beginAt(pane, now, speaker);
  }
  const next = neighbourOf(pane, 1);
  if (next && !(now > end + NEAR && now < next.start - NEAR)) {
    player.playRange(next.start, next.end);
    pane.select(next.view.id);
    return focusText(pane);
  }
  if (now < end) player.seek(end);
  return beginAt(pane, Math.max(now, end), speaker);
}

export function playOrPause(pane: Pane) {
  const [{ current, open }, player] = [transcriptOf(pane), playerOf(pane)];
  if (!player.playing) {
    player.seek(player.time - REWIND_SECONDS);
    return player.play();
  }
  player.pause();
  // An open passage holds all that has been heard of it, even if the work stops here.
  if (!current?.range || current !== open || !(current.view || textOf(current))) return;
  const { start, end = Infinity } = current.range;
  if (player.frameStart > end)
    current.setTime({ start, end: player.frameStart }, visitOf(current).gesture);
}

export function replay(pane: Pane, selection: Selection) {
  const { start = 0, end } = selection.range ?? {};
  const isOpen = transcriptOf(pane).open === selection || end === start;
  playerOf(pane).playRange(start, isOpen ? undefined : end);
}

/** The words part at the cursor, and the time at the playhead if that is inside the passage. */
export function splitPassage(pane: Pane, first: Selection) {
  const [transcript, player] = [transcriptOf(pane), playerOf(pane)];
  const { start = 0, end = player.duration } = first.range ?? {};
  if (end - start < 2 * NEAR) return notices.tell(t("transcript.tooShort"));
  const text = textOf(first);
  const cursor = transcript.field?.selectionStart ?? text.length;
  let time = player.frameStart;
  if (time < start + NEAR || time > end - NEAR) {
    const estimate = start + (end - start) * (text ? cursor / text.length : 0.5);
    time = toMilliseconds(Math.min(Math.max(estimate, start + NEAR), end - NEAR));
    notices.tell(t("transcript.estimated", { time: formatTime(time, 1) }));
  }
  const wasOpen = transcript.open === first;
  void saveQueue.flush();
  const second = draftPassage(pane, { start: time, end }, transcript.speakerIn(first), first);
  if (!second) return;
  if (wasOpen) transcript.open = second;
  // The second half is written first, so that no word is ever off the disk.
  const { gesture } = visitOf(second);
  second.setTime({ start: time, end }, gesture);
  typeIn(second, text.slice(cursor).trimStart(), gesture);
  typeIn(first, text.slice(0, cursor).trimEnd(), gesture);
  first.setTime({ start, end: time }, gesture);
  // What is typed next is a step of its own.
  void saveQueue.flush().then(() => (visitOf(second).gesture = crypto.randomUUID()));
  return focusText(pane, 0);
}

/** Stores the join, and then whatever was typed meanwhile. The cursor keeps its place among the words. */
async function storeJoin(pane: Pane, first: Passage, second: Selection) {
  const { id } = first.view;
  const words = () => [first.text, textOf(second)].filter(Boolean).join(" ");
  const end = Math.max(first.end, second.range?.end ?? Infinity);
  const range = { start: first.start, end: Number.isFinite(end) ? end : undefined };
  const [text, absorb] = [words(), second.view ? [second.view.id] : []];
  await savePassages(pane, second.canvas, [{ id, range, text, absorb }]);
  if (pane.selection !== second) {
    if (words() !== text) await savePassages(pane, second.canvas, [{ id, text: words() }]);
    return;
  }
  const fromEnd = textOf(second).length - (transcriptOf(pane).field?.selectionEnd ?? 0);
  pane.select(id);
  if (words() !== text && pane.selection) typeIn(pane.selection, words());
  await focusText(pane, words().length - fromEnd);
}

/** Joins the selected passage to the one before, which keeps its speaker. */
export async function joinPassages(pane: Pane, second: Selection) {
  if (heldBack.has(second)) return;
  const before = textOf(second);
  let isJoined = false;
  heldBack.set(second, before);
  try {
    await saveQueue.runIfAllSaved(async () => {
      const first = pane.selection === second ? neighbourOf(pane, -1) : undefined;
      if (!first || !second.range) return;
      if (isReadOnly(first.view) || isHtml(transcriptionBodyOf(first.view)))
        return notices.tell(t("transcript.cannotJoin"));
      await storeJoin(pane, first, second);
      isJoined = true;
    });
  } finally {
    const typed = textOf(second);
    heldBack.delete(second);
    if (!isJoined && typed !== before) typeIn(second, typed);
  }
}
