import ArrowRightFromLine from "@lucide/svelte/icons/arrow-right-from-line";
import ArrowRightToLine from "@lucide/svelte/icons/arrow-right-to-line";
import Flag from "@lucide/svelte/icons/flag";
import Play from "@lucide/svelte/icons/play";
import Repeat from "@lucide/svelte/icons/repeat";
import StepBack from "@lucide/svelte/icons/step-back";
import StepForward from "@lucide/svelte/icons/step-forward";
import ZoomIn from "@lucide/svelte/icons/zoom-in";
import ZoomOut from "@lucide/svelte/icons/zoom-out";
import type { Action } from "../actions/action";
import { annotate } from "../annotations/commands";
import { page } from "../annotations/page.svelte";
import { t } from "../i18n/t";
import { isRecording } from "../library/canvasState";
import { markOut, rangeBetween } from "./marking";
import { player, SPEEDS } from "./player.svelte";
import { timeline } from "./timeline.svelte";

export const PLAY_WHILE_TYPING = "Mod+P";

const enabled = () => isRecording(page.canvas);

function changeSpeed(by: number) {
  player.setSpeed(SPEEDS[SPEEDS.indexOf(player.speed) + by] ?? player.speed);
}

export const recordingActions = {
  play: {
    keys: ["Space", PLAY_WHILE_TYPING],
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
    run: () => (player.markedIn = player.mark),
  },
  markOut: {
    keys: ["O"],
    icon: ArrowRightToLine,
    enabled: () => enabled() && player.markedIn !== null,
    run: () => markOut(),
  },
  markInstant: {
    keys: ["K"],
    icon: Flag,
    enabled,
    run: () => annotate(null, rangeBetween(player.mark, player.mark)),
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
  // On a film, the frame has these keys first.
  timelineIn: { keys: ["+", "="], icon: ZoomIn, enabled, run: () => timeline.zoom(2) },
  timelineOut: { keys: ["-"], icon: ZoomOut, enabled, run: () => timeline.zoom(1 / 2) },
  timelineFit: { keys: ["0"], enabled, run: () => timeline.fit() },
} satisfies Record<string, Action>;
