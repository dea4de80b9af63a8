// Recordings: sound and video, annotated by time range, and on video by shape as well.
import AudioLines from "@lucide/svelte/icons/audio-lines";
import Clock from "@lucide/svelte/icons/clock";
import Film from "@lucide/svelte/icons/film";
import { DIGIT_MODIFIER, keyCapsOf } from "../../kit/actions/shortcuts";
import { t } from "../../kit/messages/t";
import { covers, rangeLabel, rangeOf } from "../../kit/time/time";
import type { CanvasKindDefinition, CanvasProblem } from "../../state/canvasKinds";
import type { Extension } from "../../state/extensions";
import type { Pane } from "../../state/pane.svelte";
import { isRecording, recordingActions } from "./actions";
import { regionsAt } from "./keyFrames";
import KeyFramesSection from "./KeyFramesSection.svelte";
import { writeOfMovingShape } from "./movingShapes";
import { playerOf } from "./player.svelte";
import RecordingViewer, { heightUnderVideo } from "./RecordingViewer.svelte";
import { pressSpeakerKey } from "./speakers";
import TimeSection from "./TimeSection.svelte";
import { transcriptOf } from "./transcript.svelte";
import { PLAY_WHILE_TYPING, transcriptActions } from "./transcriptActions";

/** How long a shape that is drawn on a video lasts at first. */
const NEW_SHAPE_SECONDS = 2;

/** The list follows the playhead: this is the last annotation to have begun that still lasts. */
function rowAtPlayhead(pane: Pane) {
  const player = playerOf(pane);
  const [from, until] = player.currentFrame;
  const index = pane.shown.findLastIndex((view) => {
    const range = rangeOf(view);
    return range && covers(range, from, until);
  });
  return { index, follow: player.playing && index >= 0 };
}

function problem(pane: Pane): CanvasProblem | null {
  const { failure, lacksPicture, isCopying, copy, mayCopy, codecs } = playerOf(pane);
  if (!failure && !lacksPicture) return null;
  if (isCopying) return { title: t("copy.job"), message: t("copy.wait"), actions: [] };
  const cause = failure ?? (codecs ? t("player.noPictureOf", { codecs }) : t("player.noPicture"));
  const remedy = mayCopy ? t("copy.offer") : copy && !copy.isReady ? t("copy.needsFfmpeg") : "";
  return {
    title: t(failure ? "player.cannotPlay" : "player.cannotShow"),
    message: `${cause} ${remedy}`.trim(),
    actions: mayCopy ? ["makeViewingCopy", "reloadPicture"] : ["reloadPicture"],
  };
}

const recording: CanvasKindDefinition = {
  Viewer: RecordingViewer,
  emptyHint: () => "annotations.noRangesHint",
  sortKey: (view) => rangeOf(view)?.start ?? -1,
  rowAtPlayhead,
  statusHint(pane) {
    const keys = keyCapsOf(PLAY_WHILE_TYPING).join("+");
    if (transcriptOf(pane).current) return t("hint.transcribing", { keys });
    return pane.selection ? t("hint.playWhileTyping", { keys }) : t("hint.timeline");
  },
  problem,
  reload: (pane) => playerOf(pane).load(pane.canvas),
};

const video: CanvasKindDefinition = {
  ...recording,
  icon: Film,
  controlsHeight: heightUnderVideo,
  regionsNow: (pane, view) => regionsAt(view, playerOf(pane).frameStart),
  ownWrite: writeOfMovingShape,
  isShowing: (pane, during) => covers(during, ...playerOf(pane).currentFrame),
  timeOfNewShape(pane) {
    const player = playerOf(pane);
    player.pause();
    return player.rangeBetween(player.frameStart, player.frameStart + NEW_SHAPE_SECONDS);
  },
};

export const recordingExtension: Extension = {
  canvasKinds: { audio: { ...recording, icon: AudioLines }, video },
  scopes: {
    time: {
      icon: Clock,
      label: ({ scope }) => (scope.kind === "time" ? rangeLabel(scope.range) : ""),
      filterLabel: "filter.time",
    },
  },
  editorSections: [
    { position: "beforeNotes", component: TimeSection },
    { position: "afterTags", component: KeyFramesSection },
  ],
  actions: recordingActions,
  menu: {
    name: "recording",
    groups: [
      ["play", "stepBack", "stepOn"],
      ["markIn", "markOut", "markInstant"],
      ["loop", "slower", "faster"],
      ["timelineIn", "timelineOut", "timelineFit", "spectrogram"],
      ["addKeyFrame", "removeKeyFrame"],
      ["saveClip", "makeViewingCopy"],
    ],
  },
  selectionActions: ["saveClip"],
  exportConditions: {
    webvtt: isRecording,
    srt: isRecording,
    eaf: isRecording,
    textgrid: isRecording,
    transcript: isRecording,
    "transcript-docx": isRecording,
  },
  keyHints: [
    { menu: "recording", label: "keys.seek", shortcut: "Arrows" },
    { menu: "recording", label: "keys.seekFar", shortcut: "Shift+Arrows" },
    { menu: "recording", label: "keys.seekStart", shortcut: "Home" },
    { menu: "recording", label: "keys.seekEnd", shortcut: "End" },
  ],
};

export const transcriptExtension: Extension = {
  actions: transcriptActions,
  menu: {
    name: "transcript",
    groups: [
      ["writeTranscript", "proposePassages"],
      ["playWhileTyping", "jumpBack", "replayPassage"],
      ["nextPassage", "splitPassage", "joinPassages"],
      ["chooseSpeaker", "addSpeaker", "speakers"],
      ["captions"],
    ],
  },
  selectionActions: ["chooseSpeaker"],
  onKey: (pane, shortcut) => isRecording(pane) && pressSpeakerKey(pane, shortcut),
  keyHints: [
    { menu: "transcript", label: "keys.speaker", shortcut: `${DIGIT_MODIFIER}+1…9` },
    { menu: "transcript", label: "keys.lineBreak", shortcut: "Shift+Enter" },
    { menu: "transcript", label: "keys.passageBefore", shortcut: "ArrowUp" },
    { menu: "transcript", label: "keys.passageAfter", shortcut: "ArrowDown" },
  ],
};
