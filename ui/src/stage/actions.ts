import Contrast from "@lucide/svelte/icons/contrast";
import EyeOff from "@lucide/svelte/icons/eye-off";
import LockKeyhole from "@lucide/svelte/icons/lock-keyhole";
import Maximize from "@lucide/svelte/icons/maximize";
import Minus from "@lucide/svelte/icons/minus";
import Plus from "@lucide/svelte/icons/plus";
import RotateCcwSquare from "@lucide/svelte/icons/rotate-ccw-square";
import RotateCwSquare from "@lucide/svelte/icons/rotate-cw-square";
import ScanSearch from "@lucide/svelte/icons/scan-search";
import { type Action, needing } from "../actions/action";
import { page } from "../annotations/page.svelte";
import { isRecording } from "../library/canvasState";
import { player } from "../recordings/player.svelte";
import { focusSoon } from "../widgets/focus";
import { picture } from "./picture.svelte";
import { stage } from "./stage.svelte";
import type { Surface } from "./surface";

const ZOOM_STEP = Math.SQRT2;

const onSurface = (run: (surface: Surface) => unknown) => needing(() => stage.surface, run);

function toggleAdjustments() {
  stage.adjusting = !stage.adjusting;
  return focusSoon("#adjustments input");
}

export const stageActions = {
  zoomIn: {
    keys: ["+", "="],
    icon: Plus,
    ...onSurface((surface) => surface.setUnit(surface.unit / ZOOM_STEP)),
  },
  zoomOut: {
    keys: ["-"],
    icon: Minus,
    ...onSurface((surface) => surface.setUnit(surface.unit * ZOOM_STEP)),
  },
  fit: { keys: ["0"], icon: Maximize, ...onSurface((surface) => surface.fit()) },
  actualSize: { keys: ["1"], ...onSurface((surface) => surface.setUnit(1)) },
  zoomToSelection: {
    keys: ["Z"],
    icon: ScanSearch,
    ...needing(
      () => page.selection?.regions[0],
      () => stage.zoomToSelection(),
    ),
  },
  turnLeft: {
    keys: ["Shift+L"],
    icon: RotateCcwSquare,
    ...onSurface((surface) => surface.turn(-1)),
  },
  turnRight: {
    keys: ["Shift+R"],
    icon: RotateCwSquare,
    ...onSurface((surface) => surface.turn(1)),
  },
  keepView: {
    icon: LockKeyhole,
    checked: () => stage.keepingView,
    ...onSurface(() => (stage.keepingView = !stage.keepingView)),
  },
  adjust: { keys: ["B"], icon: Contrast, ...onSurface(toggleAdjustments) },
  invert: {
    keys: ["Shift+I"],
    checked: () => picture.adjustments.inverted,
    ...onSurface(() => (picture.adjustments.inverted = !picture.adjustments.inverted)),
  },
  hideShapes: {
    keys: ["H"],
    icon: EyeOff,
    checked: () => stage.shapesHidden,
    ...onSurface(() => (stage.shapesHidden = !stage.shapesHidden)),
  },
  reloadPicture: needing(
    () => page.canvas,
    async () => {
      await page.refreshCanvas();
      await (isRecording(page.canvas) ? player : picture).load(page.canvas);
    },
  ),
} satisfies Record<string, Action>;
