// Gives the selected annotation the text that lies in its regions, as its transcription.
import type { EngineName } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import { t } from "../../kit/messages/t";
import { notices } from "../../kit/notices/notices.svelte";
import type { Pane } from "../../state/pane.svelte";
import { saveQueue } from "../../state/saveQueue";
import type { Selection } from "../../state/selection.svelte";

export const regionToTranscribe = ({ selection }: Pane) =>
  selection && selection.regions.length > 0 && !selection.readOnly && selection;

export async function textUnder({ canvas, regions }: Selection): Promise<string> {
  const parts = regions.map(({ shape }) => call("text_within", { canvas, shape }));
  return (await Promise.all(parts)).filter(Boolean).join("\n");
}

/** `engine` is the one that has just read the text, if any. */
export async function transcribe(selection: Selection, text: string, engine?: EngineName) {
  const isThere = selection.view?.bodies.some(
    ({ purpose, value }) => purpose === "transcribing" && value === text,
  );
  if (!text) notices.tell(t("pageText.noneInRegion"));
  else if (isThere) return;
  else if (engine) await selection.addMachineTranscription(text, engine);
  else selection.addTranscription(text);
}

export async function takeTextUnder(selection: Selection) {
  await transcribe(selection, await saveQueue.run(() => textUnder(selection)));
}
