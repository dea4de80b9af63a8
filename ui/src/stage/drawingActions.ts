// The actions that choose a tool, cut a hole and paste a shape.
import CodeXml from "@lucide/svelte/icons/code-xml";
import Donut from "@lucide/svelte/icons/donut";
import MousePointer2 from "@lucide/svelte/icons/mouse-pointer-2";
import { type Action, type Actions, needing } from "../kit/actions/action";
import { partsOf } from "../kit/geometry/outline";
import { withHole } from "../kit/geometry/transform";
import { t } from "../kit/messages/t";
import { openDialog } from "../kit/widgets/openDialog";
import type { Pane } from "../state/pane.svelte";
import PasteSvgDialog from "./PasteSvgDialog.svelte";
import { type Stage, stageOf } from "./stage.svelte";
import { type Tool, tools } from "./tool";

function toolAction(stage: Stage, tool: Tool | null): Action {
  return {
    keys: [tool?.key ?? "V"],
    icon: tool?.icon ?? MousePointer2,
    enabled: () => stage.canUse(tool),
    checked: () => stage.tool === tool && !stage.mode,
    run: () => stage.chooseTool(tool),
  };
}

/** The selection and its region, if that is an area that may be changed. */
export function selectedArea({ selection }: Pane) {
  const [region] = selection?.regions ?? [];
  if (!selection || !region || selection.isFixed) return null;
  return partsOf(region.shape).every(({ kind }) => kind === "area") && { selection, region };
}

export function drawingActions(pane: Pane): Actions {
  const stage = stageOf(pane);
  return {
    select: toolAction(stage, null),
    ...Object.fromEntries(tools.map((tool) => [tool.id, toolAction(stage, tool)])),
    cutHole: {
      icon: Donut,
      ...needing(
        () => stage.drawable && selectedArea(pane),
        ({ selection, region }) =>
          stage.askForArea("polygon", t("hint.hole"), (hole) =>
            selection.setShape({ ...region, shape: withHole(region.shape, hole) }),
          ),
      ),
    },
    pasteSvg: {
      icon: CodeXml,
      enabled: () => stage.drawable && stage.inPixels,
      run: () => openDialog(PasteSvgDialog, { pane }),
    },
  };
}
