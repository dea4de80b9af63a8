// The actions of the Transcript menu.
import ListPlus from "@lucide/svelte/icons/list-plus";
import Users from "@lucide/svelte/icons/users";
import { type Actions, needing } from "../../kit/actions/action";
import { openContextMenu } from "../../kit/actions/contextMenu";
import { t } from "../../kit/messages/t";
import { openDialog } from "../../kit/widgets/openDialog";
import { layout } from "../../state/layout.svelte";
import type { Pane } from "../../state/pane.svelte";
import { isRecording } from "./actions";
import { passageOf } from "./passages";
import { playerOf } from "./player.svelte";
import ProposeDialog from "./ProposeDialog.svelte";
import { addSpeaker, giveSpeaker, mayGiveSpeaker, speakerKey } from "./speakers";
import SpeakersDialog from "./SpeakersDialog.svelte";
import {
  goTo,
  joinPassages,
  mayType,
  neighbourOf,
  nextPassage,
  playOrPause,
  replay,
  splitPassage,
  startWriting,
} from "./transcribing";
import { transcriptOf } from "./transcript.svelte";

export const PLAY_WHILE_TYPING = "Mod+P";
const JUMP_SECONDS = 3;

export function transcriptActions(pane: Pane): Actions {
  const [player, transcript] = [playerOf(pane), transcriptOf(pane)];
  const enabled = () => isRecording(pane);
  const plays = () => enabled() && !player.failure;
  const editable = () => transcript.current && mayType(transcript.current) && transcript.current;
  /** The passage's field takes this key itself, and everywhere else it has another job. */
  const takesSharedKey = () => false;

  function chooseSpeaker() {
    const items = transcript.speakers.map((speaker, index) => ({
      label: speaker,
      shortcut: speakerKey(index),
      run: () => giveSpeaker(pane, speaker),
    }));
    const nobody = { label: t("speakers.none"), run: () => giveSpeaker(pane, "") };
    const { left = 0, bottom = 0 } =
      (transcript.field ?? pane.element)?.getBoundingClientRect() ?? {};
    const at = new MouseEvent("contextmenu", { clientX: left, clientY: bottom });
    openContextMenu(at, pane.actions, [items, [nobody, "addSpeaker"]]);
  }

  async function propose(canvas: number) {
    let first: string | undefined;
    await openDialog(ProposeDialog, { pane, canvas, onmade: (id: string) => (first = id) });
    const view = pane.annotations.find(({ id }) => id === first);
    const passage = view && passageOf(view);
    if (passage) await goTo(pane, passage);
  }

  return {
    writeTranscript: { keys: ["Shift+W"], enabled, run: () => startWriting(pane) },
    playWhileTyping: { keys: [PLAY_WHILE_TYPING], enabled: plays, run: () => playOrPause(pane) },
    jumpBack: {
      keys: ["Mod+Shift+B"],
      enabled,
      run: () => player.seek(player.time - JUMP_SECONDS),
    },
    replayPassage: {
      keys: ["Mod+Shift+A"],
      ...needing(
        () => plays() && pane.selection?.range && pane.selection,
        (selection) => replay(pane, selection),
      ),
    },
    nextPassage: { keys: ["Enter"], takesSharedKey, enabled, run: () => nextPassage(pane) },
    splitPassage: {
      keys: ["Mod+Enter"],
      takesSharedKey,
      ...needing(editable, (selection) => splitPassage(pane, selection)),
    },
    joinPassages: {
      keys: ["Mod+Shift+J"],
      ...needing(
        () => neighbourOf(pane, -1) && editable(),
        (selection) => joinPassages(pane, selection),
      ),
    },
    chooseSpeaker: { enabled: () => mayGiveSpeaker(pane), run: chooseSpeaker },
    addSpeaker: { enabled, run: () => addSpeaker(pane) },
    speakers: { icon: Users, enabled, run: () => openDialog(SpeakersDialog, { pane }) },
    proposePassages: {
      icon: ListPlus,
      ...needing(
        () => enabled() && pane.loaded && player.waveforms.length > 0 && pane.canvas,
        ({ key }) => propose(key),
      ),
    },
    captions: {
      enabled: () => pane.canvas?.kind === "video",
      checked: () => layout.panels.captions,
      run: () => (layout.panels.captions = !layout.panels.captions),
    },
  };
}
