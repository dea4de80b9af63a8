// The text of scans: reading it beside the picture, selecting, correcting and exporting it.
import { notices } from "../../kit/notices/notices.svelte";
import type { Extension } from "../../state/extensions";
import { panes } from "../../state/panes.svelte";
import { textActions } from "./actions";
import { engines } from "./engines.svelte";
import LineEditor from "./LineEditor.svelte";
import { pageTextOf } from "./pageText.svelte";
import { readingActions } from "./readingActions";
import { showWords } from "./selecting";
import TextOfferSection from "./TextOfferSection.svelte";
import TextOverlay from "./TextOverlay.svelte";
import TextPanel from "./TextPanel.svelte";
import TextRemarks from "./TextRemarks.svelte";

export const pageTextExtension: Extension = {
  actions: (pane) => ({ ...textActions(pane), ...readingActions(pane) }),
  menu: {
    name: "text",
    groups: [
      ["readPage", "readRegion", "readSource", "readEverything", "chooseEngine"],
      ["selectText", "copyText", "takeText"],
      ["correctText", "drawLines", "addLine"],
      ["splitLine", "joinLine", "moveLineUp", "moveLineDown", "redrawLine", "deleteLine"],
      ["textHistory", "importText", "exportText", "searchablePdf"],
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
  onProjectOpened() {
    // Looking for Tesseract starts a program, which the first page need not wait for.
    engines.refresh().catch(notices.fail);
    return engines.restore();
  },
  onChange: ({ text, library }) =>
    (text || library) && Promise.all(panes.all.map((pane) => pageTextOf(pane).refresh())),
};
