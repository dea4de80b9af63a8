// Gives passages their speakers, and names and renames those.
import { DIGIT_MODIFIER } from "../../kit/actions/shortcuts";
import { t } from "../../kit/messages/t";
import NameDialog from "../../kit/widgets/NameDialog.svelte";
import { openDialog } from "../../kit/widgets/openDialog";
import { isReadOnly } from "../../state/extensions";
import type { Pane } from "../../state/pane.svelte";
import { saveQueue } from "../../state/saveQueue";
import { passageOf } from "./passages";
import { savePassages, setSpeaker } from "./transcribing";
import { transcriptOf } from "./transcript.svelte";

/** The first nine have one. */
export const speakerKey = (index: number) =>
  index < 9 ? `${DIGIT_MODIFIER}+${index + 1}` : undefined;

function selectedPassages(pane: Pane) {
  return pane.many.filter((view) => passageOf(view) && !isReadOnly(view));
}

export const mayGiveSpeaker = (pane: Pane) =>
  transcriptOf(pane).current?.readOnly === false || selectedPassages(pane).length > 0;

/** To the selected passage, or to each of several. */
export function giveSpeaker(pane: Pane, speaker: string) {
  const [transcript, canvas] = [transcriptOf(pane), pane.canvas?.key];
  // Nobody's key changes because a passage has changed hands.
  transcript.named = [...new Set([...transcript.speakers, speaker])].filter(Boolean);
  if (canvas === undefined || !mayGiveSpeaker(pane)) return;
  if (transcript.current) return setSpeaker(pane, transcript.current, speaker);
  const drafts = selectedPassages(pane).map(({ id }) => ({ id, speaker }));
  const run = async () => void (await savePassages(pane, canvas, drafts));
  saveQueue.saveNow(crypto.randomUUID(), { run });
}

export function addSpeaker(pane: Pane) {
  function run(name: string): unknown {
    if (!name.trim()) throw new Error(t("speakers.needsName"));
    return giveSpeaker(pane, name.trim());
  }
  return openDialog(NameDialog, {
    title: t("speakers.new"),
    label: t("speakers.add"),
    name: "",
    run,
  });
}

/** A key that is nobody's yet asks for a name. False for any other key. */
export function pressSpeakerKey(pane: Pane, shortcut: string): boolean {
  const index = Number(shortcut.at(-1)) - 1;
  if (!(index >= 0) || shortcut !== speakerKey(index)) return false;
  const speaker = transcriptOf(pane).speakers[index];
  if (speaker) giveSpeaker(pane, speaker);
  else void addSpeaker(pane);
  return true;
}

/** `names` is in the order of the speakers. An empty one leaves those passages without a speaker. */
export async function renameSpeakers(pane: Pane, before: string[], names: string[]) {
  const [transcript, canvas] = [transcriptOf(pane), pane.canvas?.key];
  if (canvas === undefined) return;
  await saveQueue.run(async () => {
    const drafts = transcript.all.flatMap(({ view, speaker }) => {
      const name = names[before.indexOf(speaker)] ?? speaker;
      return name === speaker ? [] : { id: view.id, speaker: name };
    });
    if (drafts.length > 0) await savePassages(pane, canvas, drafts);
  });
  transcript.named = [...new Set(names)].filter(Boolean);
  const { current } = transcript;
  if (!current || current.view) return;
  setSpeaker(pane, current, names[before.indexOf(transcript.speakerIn(current))] ?? "");
}
