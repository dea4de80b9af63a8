// The actions of the View menu that zoom and turn.
import EyeOff from "@lucide/svelte/icons/eye-off";
import LockKeyhole from "@lucide/svelte/icons/lock-keyhole";
import Maximize from "@lucide/svelte/icons/maximize";
import Minus from "@lucide/svelte/icons/minus";
import Plus from "@lucide/svelte/icons/plus";
import RotateCcwSquare from "@lucide/svelte/icons/rotate-ccw-square";
import RotateCwSquare from "@lucide/svelte/icons/rotate-cw-square";
import ScanSearch from "@lucide/svelte/icons/scan-search";
import { type Actions, needing } from "../kit/actions/action";
import { t } from "../kit/messages/t";
import type { Pane } from "../state/pane.svelte";
import { stageOf } from "./stage.svelte";
import type { Surface } from "./surface";

const ZOOM_STEP = Math.SQRT2;

export function viewActions(pane: Pane): Actions {
  const stage = stageOf(pane);
  const onSurface = (run: (surface: Surface) => unknown) => needing(() => stage.surface, run);

  function fit(surface: Surface) {
    const work = pane.kind?.boundsOfWork?.(pane);
    if (work) surface.zoomTo(work);
    else surface.fit();
  }

  return {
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
    fit: {
      keys: ["0"],
      icon: Maximize,
      label: () => (pane.kind?.boundsOfWork ? t("stage.fitWork") : null),
      ...onSurface(fit),
    },
    actualSize: { keys: ["1"], ...onSurface((surface) => surface.setUnit(1)) },
    zoomToSelection: {
      keys: ["Z"],
      icon: ScanSearch,
      ...needing(
        () => pane.selection?.regions[0] ?? pane.many.some(({ regions }) => regions.length > 0),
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
    hideShapes: {
      keys: ["H"],
      icon: EyeOff,
      checked: () => pane.shapesHidden,
      ...onSurface(() => (pane.shapesHidden = !pane.shapesHidden)),
    },
    reloadPicture: needing(
      () => pane.canvas,
      async () => {
        await pane.refreshCanvas();
        await pane.kind?.reload?.(pane);
      },
    ),
  };
}
