// Recordings: sound and video, annotated by time range, and on video by shape as well.
import AudioLines from "@lucide/svelte/icons/audio-lines";
import Clock from "@lucide/svelte/icons/clock";
import Film from "@lucide/svelte/icons/film";
import { keyCapsOf } from "../../kit/actions/shortcuts";
import { t } from "../../kit/messages/t";
import { covers, rangeLabel, rangeOf } from "../../kit/time/time";
import type { CanvasKindDefinition } from "../../state/canvasKinds";
import type { Extension } from "../../state/extensions";
import { layout } from "../../state/layout.svelte";
import type { Pane } from "../../state/pane.svelte";
import { isRecording, PLAY_WHILE_TYPING, recordingActions } from "./actions";
import { playerOf } from "./player.svelte";
import RecordingViewer from "./RecordingViewer.svelte";
import TimeSection from "./TimeSection.svelte";

/** How long a shape that is drawn on a video lasts at first. */
const NEW_SHAPE_SECONDS = 2;

/** The list follows the playhead: this is the last annotation to have begun that still lasts. */
function rowAtPlayhead(pane: Pane) {
  const player = playerOf(pane);
  const index = pane.shown.findLastIndex((view) => {
    const range = rangeOf(view);
    return range && covers(range, ...player.currentFrame);
  });
  return { index, follow: player.playing && index >= 0 };
}

const recording: CanvasKindDefinition = {
  Viewer: RecordingViewer,
  emptyHint: () => "annotations.noRangesHint",
  sortKey: (view) => rangeOf(view)?.start ?? -1,
  rowAtPlayhead,
  statusHint({ selection }) {
    const keys = keyCapsOf(PLAY_WHILE_TYPING).join("+");
    return selection ? t("hint.playWhileTyping", { keys }) : t("hint.timeline");
  },
  problem(pane) {
    const message = playerOf(pane).failure;
    return message ? { title: t("player.cannotPlay"), message, actions: ["reloadPicture"] } : null;
  },
  reload: (pane) => playerOf(pane).load(pane.canvas),
};

const video: CanvasKindDefinition = {
  ...recording,
  icon: Film,
  controlsHeight: () => layout.panels.timelineHeight,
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
  editorSections: [{ position: "beforeNotes", component: TimeSection }],
  actions: recordingActions,
  menu: {
    name: "recording",
    groups: [
      ["play", "stepBack", "stepOn"],
      ["markIn", "markOut", "markInstant"],
      ["loop", "slower", "faster"],
      ["timelineIn", "timelineOut", "timelineFit"],
    ],
  },
  exportConditions: { webvtt: isRecording },
  keyHints: [{ label: "keys.playWhileTyping", shortcut: PLAY_WHILE_TYPING }],
};
