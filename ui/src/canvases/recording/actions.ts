// The actions of the Recording menu.
import ArrowRightFromLine from "@lucide/svelte/icons/arrow-right-from-line";
import ArrowRightToLine from "@lucide/svelte/icons/arrow-right-to-line";
import AudioLines from "@lucide/svelte/icons/audio-lines";
import DiamondMinus from "@lucide/svelte/icons/diamond-minus";
import DiamondPlus from "@lucide/svelte/icons/diamond-plus";
import Flag from "@lucide/svelte/icons/flag";
import Play from "@lucide/svelte/icons/play";
import Repeat from "@lucide/svelte/icons/repeat";
import StepBack from "@lucide/svelte/icons/step-back";
import StepForward from "@lucide/svelte/icons/step-forward";
import ZoomIn from "@lucide/svelte/icons/zoom-in";
import ZoomOut from "@lucide/svelte/icons/zoom-out";
import { type Actions, needing } from "../../kit/actions/action";
import { t } from "../../kit/messages/t";
import { rangeOf } from "../../kit/time/time";
import { annotate } from "../../state/annotating";
import { layout } from "../../state/layout.svelte";
import type { Pane } from "../../state/pane.svelte";
import { saveClip } from "./clips";
import { addKeyFrame, isOnKeyFrame, movableIn, removeKeyFrame } from "./movingShapes";
import { playerOf, SPEEDS } from "./player.svelte";
import { timelineZoomOf } from "./timelineZoom.svelte";
import { markPassage } from "./transcribing";

export const isRecording = ({ canvas }: Pane) =>
  canvas?.kind === "audio" || canvas?.kind === "video";

export function recordingActions(pane: Pane): Actions {
  const [player, zoom] = [playerOf(pane), timelineZoomOf(pane)];
  const enabled = () => isRecording(pane);

  function markOut() {
    if (player.markedIn === null) return;
    void markPassage(pane, player.rangeBetween(player.markedIn, player.frameStart));
    player.markedIn = null;
  }

  function selectedRange() {
    const { canvas, selection } = pane;
    const view = enabled() ? selection?.view : null;
    const range = view && rangeOf(view);
    return canvas && view && range && range.end !== range.start && { canvas, view };
  }

  function changeSpeed(by: number) {
    player.setSpeed(SPEEDS[SPEEDS.indexOf(player.speed) + by] ?? player.speed);
  }

  return {
    play: {
      keys: ["Space"],
      icon: Play,
      enabled: () => enabled() && !player.failure,
      label: () => (player.playing ? t("player.pause") : null),
      run: () => (player.playing ? player.pause() : player.play()),
    },
    stepBack: { keys: [","], icon: StepBack, enabled, run: () => player.step(-1) },
    stepOn: { keys: ["."], icon: StepForward, enabled, run: () => player.step(1) },
    markIn: {
      keys: ["I"],
      icon: ArrowRightFromLine,
      enabled,
      run: () => (player.markedIn = player.frameStart),
    },
    markOut: {
      keys: ["O"],
      icon: ArrowRightToLine,
      enabled: () => enabled() && player.markedIn !== null,
      run: markOut,
    },
    markInstant: {
      keys: ["K"],
      icon: Flag,
      enabled,
      run: () => annotate(pane, null, player.rangeBetween(player.frameStart, player.frameStart)),
    },
    loop: {
      keys: ["Shift+O"],
      icon: Repeat,
      enabled,
      checked: () => player.looping,
      run: () => (player.looping = !player.looping),
    },
    slower: { keys: ["<"], enabled, run: () => changeSpeed(-1) },
    faster: { keys: [">"], enabled, run: () => changeSpeed(1) },
    // On a video these keys zoom the picture instead, since the View menu comes first.
    timelineIn: { keys: ["+", "="], icon: ZoomIn, enabled, run: () => zoom.zoomBy(2) },
    timelineOut: { keys: ["-"], icon: ZoomOut, enabled, run: () => zoom.zoomBy(1 / 2) },
    timelineFit: { keys: ["0"], enabled, run: () => zoom.fit() },
    spectrogram: {
      icon: AudioLines,
      enabled,
      checked: () => layout.panels.spectrogram,
      run: () => (layout.panels.spectrogram = !layout.panels.spectrogram),
    },
    addKeyFrame: {
      keys: ["Shift+F"],
      icon: DiamondPlus,
      ...needing(
        () => !isOnKeyFrame(pane) && movableIn(pane),
        (selection) => addKeyFrame(pane, selection),
      ),
    },
    removeKeyFrame: {
      icon: DiamondMinus,
      ...needing(
        () => isOnKeyFrame(pane) && movableIn(pane),
        (selection) => removeKeyFrame(pane, selection),
      ),
    },
    saveClip: needing(selectedRange, ({ canvas, view }) =>
      saveClip(canvas, view, player.copy?.hasFfmpeg ?? false),
    ),
    makeViewingCopy: { enabled: () => enabled() && player.mayCopy, run: () => player.makeCopy() },
  };
}
