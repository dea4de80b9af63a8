// Measuring in millimetres, by a file's resolution or a ruler in the picture.
import Ruler from "@lucide/svelte/icons/ruler";
import { stageOf } from "../../stage/stage.svelte";
import { hasPicture } from "../../state/canvasKinds";
import type { Extension } from "../../state/extensions";
import MeasurePanel from "./MeasurePanel.svelte";
import { measuringOf } from "./measuring.svelte";
import SizeSection from "./SizeSection.svelte";

export const measuringExtension: Extension = {
  actions: (pane) => ({
    measure: {
      keys: ["U"],
      icon: Ruler,
      enabled: () => hasPicture(pane.canvas) && stageOf(pane).drawable,
      checked: () => measuringOf(pane).isOn,
      run: () => measuringOf(pane).toggle(),
    },
  }),
  moreTools: ["measure"],
  paneOverlays: [MeasurePanel],
  editorSections: [{ position: "afterTags", component: SizeSection }],
};
