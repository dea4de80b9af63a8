// The menu bar: the menus that features share, and after them those that extensions bring.
import type { MenuDefinition } from "../kit/actions/action";
import { tools } from "../stage/tool";
import { registered } from "../state/extensions";

export const menuBar = (): MenuDefinition[] => [
  {
    name: "file",
    groups: [
      ["addFiles", "addFolder", "addAddress"],
      ["import", "importOnto", "export", "exportSelected"],
      ["saveCrop", "render", "publish"],
      ["newProject", "openProject", "switchProject"],
      ["check", "backUp", "backups"],
      ["settings"],
      ["quit"],
    ],
  },
  {
    name: "edit",
    groups: [
      ["undo", "redo"],
      ["copyShapes", "pasteShapes", "pasteOntoPages", "duplicate", "delete"],
      ["selectAll", "selectInArea"],
      ["searchProject", "annotationTable", "searchLibrary", "filter"],
      ["nextHit", "previousHit"],
      ["tags", "fields", "vocabularies"],
      ["trash", "conflicts"],
    ],
  },
  {
    name: "annotate",
    groups: [
      ["select", ...tools.map(({ id }) => id)],
      ["pasteSvg", "pageNote"],
      ["annotateSelection", "movePassage"],
      ["markPending", "approve", "reject", "versions"],
      ["editNote", "editTranscription", "addTag", "fillField", "reply"],
      ["relate", "dragLink"],
      ["previousAnnotation", "nextAnnotation"],
    ],
  },
  {
    name: "shape",
    groups: [
      ["joinShapes", "subtractShapes", "splitShape", "separateParts", "cutHole"],
      ["lock", "hideSelected"],
      ["hideShapes", "showAndHide", "showAll", "labelShapes"],
      ["measure"],
    ],
  },
  {
    name: "view",
    groups: [
      ["zoomIn", "zoomOut", "fit", "actualSize", "zoomToSelection"],
      ["turnLeft", "turnRight", "mirror", "keepView"],
      ["adjust", "enhance", "invert", "adjustSource", "reloadPicture"],
      ["splitStage", "switchPane", "lockViews", "stackPanes"],
      ["overlay", "alignOverlay", "removeOverlay"],
      ["toggleLibrary", "toggleAnnotations", "toggleText"],
    ],
  },
  {
    name: "source",
    groups: [
      ["previousPage", "nextPage", "goToPage"],
      ["sourceDetails", "keepOffline"],
      ["attachFile", "attachToPage", "relink"],
      ["useNewFile", "useOtherFile", "keepBothVersions"],
      ["chooseEncoding", "importPdfComments"],
      ["removeSource"],
    ],
  },
  ...registered("menu"),
  {
    name: "help",
    groups: [["palette", "keys"], ["sample"], ["diagnostics", "about"]],
  },
];

/** Every action with its menu. Where two share a key, the earlier one that is enabled gets it. */
export const menuEntries = () =>
  menuBar().flatMap(({ name, groups }) => groups.flat().map((id) => ({ menu: name, id })));
