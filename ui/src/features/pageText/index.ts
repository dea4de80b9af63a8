// The text of scans: reading it beside the picture, selecting, correcting and exporting it.
import type { Extension } from "../../state/extensions";
import { panes } from "../../state/panes.svelte";
import { textActions } from "./actions";
import LineEditor from "./LineEditor.svelte";
import { pageTextOf } from "./pageText.svelte";
import { showWords } from "./selecting";
import TextOfferSection from "./TextOfferSection.svelte";
import TextOverlay from "./TextOverlay.svelte";
import TextPanel from "./TextPanel.svelte";
import TextRemarks from "./TextRemarks.svelte";

export const pageTextExtension: Extension = {
  actions: textActions,
  menu: {
    name: "text",
    groups: [
      ["selectText", "copyText", "takeText"],
      ["correctText", "drawLines", "addLine"],
      ["splitLine", "joinLine", "moveLineUp", "moveLineDown", "redrawLine", "deleteLine"],
      ["textHistory", "importText", "exportText"],
    ],
  },
  keyHints: [
    { label: "pageText.copyWords", shortcut: "Mod+C" },
    { label: "keys.confirmLine", shortcut: "Enter" },
    { label: "keys.stepLine", shortcut: "ArrowUp+ArrowDown" },
  ],
  titleBarActions: ["toggleText"],
  toolRailActions: ["selectText"],
  editorSections: [{ position: "afterTags", component: TextOfferSection }],
  paneBanners: [TextRemarks],
  paneOverlays: [TextOverlay],
  paneSidePanels: [TextPanel],
  paneFooters: [LineEditor],
  requests: { showWords },
  onChange: ({ text, library }) =>
    (text || library) && Promise.all(panes.all.map((pane) => pageTextOf(pane).refresh())),
};
