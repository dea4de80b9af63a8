// What the stage adds to the window: the actions for drawing and for the view.
import type { Extension } from "../state/extensions";
import { drawingActions } from "./drawingActions";
import { viewActions } from "./viewActions";

export const stageExtension: Extension = {
  actions: (pane) => ({ ...drawingActions(pane), ...viewActions(pane) }),
  moreTools: ["cutHole", "pasteSvg"],
};
