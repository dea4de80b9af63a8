import CodeXml from "@lucide/svelte/icons/code-xml";
import MousePointer2 from "@lucide/svelte/icons/mouse-pointer-2";
import type { Action } from "../actions/action";
import { shapeIcons } from "../annotations/scopeIcons";
import { stage } from "../stage/stage.svelte";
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

export const drawingActions = {
  select: tool("select", "V", MousePointer2),
  rectangle: tool("rectangle", "R", shapeIcons.RECTANGLE),
  polygon: tool("polygon", "P", shapeIcons.POLYGON),
  ellipse: tool("ellipse", "E", shapeIcons.ELLIPSE),
  freehand: tool("freehand", "F", shapeIcons.POLYLINE),
  line: tool("line", "L", shapeIcons.LINE),
  point: tool("point", "M", shapeIcons.POINT),
  pasteSvg: { icon: CodeXml, enabled, run: () => openDialog(PasteSvgDialog, {}) },
} satisfies Record<string, Action>;
