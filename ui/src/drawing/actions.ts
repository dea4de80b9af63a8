import CodeXml from "@lucide/svelte/icons/code-xml";
import Donut from "@lucide/svelte/icons/donut";
import MousePointer2 from "@lucide/svelte/icons/mouse-pointer-2";
import { type Action, needing } from "../actions/action";
import { page } from "../annotations/page.svelte";
import { shapeIcons } from "../annotations/scopeIcons";
import { partsOf } from "../geometry/outline";
import { withHole } from "../geometry/transform";
import { t } from "../i18n/t";
import { isWorld } from "../library/canvasState";
import { stage } from "../stage/stage.svelte";
import { remotes } from "../sync/remotes.svelte";
import type { Icon } from "../widgets/icon";
import { openDialog } from "../widgets/openDialog";
import PasteSvgDialog from "./PasteSvgDialog.svelte";
import type { Tool } from "./sketches";

const enabled = () => stage.drawable;

function tool(name: Tool, key: string, icon: Icon): Action {
  return {
    keys: [key],
    icon,
    enabled,
    checked: () => stage.tool === name,
    run: () => stage.arm(name),
  };
}

function cuttable() {
  const { selection } = page;
  const [region] = selection?.regions ?? [];
  if (!selection || !region || !enabled() || remotes.isLocked(selection.view)) return null;
  return partsOf(region.shape).every(({ kind }) => kind === "area") && { selection, region };
}

export const drawingActions = {
  select: tool("select", "V", MousePointer2),
  rectangle: tool("rectangle", "R", shapeIcons.RECTANGLE),
  polygon: tool("polygon", "P", shapeIcons.POLYGON),
  ellipse: tool("ellipse", "E", shapeIcons.ELLIPSE),
  freehand: tool("freehand", "F", shapeIcons.POLYLINE),
  line: tool("line", "L", shapeIcons.LINE),
  point: tool("point", "M", shapeIcons.POINT),
  cutHole: {
    icon: Donut,
    ...needing(cuttable, ({ selection, region }) =>
      stage.askForArea("polygon", t("hint.hole"), (hole) =>
        selection.setShape({ ...region, shape: withHole(region.shape, hole) }),
      ),
    ),
  },
  pasteSvg: {
    icon: CodeXml,
    enabled: () => enabled() && !isWorld(page.canvas),
    run: () => openDialog(PasteSvgDialog, {}),
  },
} satisfies Record<string, Action>;
