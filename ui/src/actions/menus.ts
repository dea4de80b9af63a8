import type { ActionId } from "./registry";

/** The menu bar. Each inner list is a group between separators. */
export const menus = [
  {
    name: "file",
    groups: [
      ["addFiles", "addFolder", "addAddress"],
      ["import", "importOnto", "export"],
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
      ["duplicate", "delete"],
      ["searchProject", "search", "filter"],
      ["tags", "vocabularies"],
      ["trash", "conflicts"],
    ],
  },
  {
    name: "annotate",
    groups: [
      ["select", "rectangle", "polygon", "ellipse", "freehand", "line", "point"],
      ["cutHole", "pasteSvg", "pageNote"],
      ["annotateMarked", "movePassage"],
      ["markPending", "approve", "reject", "versions"],
      ["editNote", "addTag", "reply", "previousAnnotation", "nextAnnotation"],
    ],
  },
  {
    name: "view",
    groups: [
      ["zoomIn", "zoomOut", "fit", "actualSize", "zoomToSelection"],
      ["turnLeft", "turnRight", "keepView"],
      ["adjust", "invert", "hideShapes", "reloadPicture"],
      ["toggleLibrary", "toggleAnnotations"],
    ],
  },
  {
    name: "source",
    groups: [
      ["previousPage", "nextPage", "goToPage"],
      ["sourceDetails", "keepOffline"],
      ["attachFile", "attachToPage", "relink"],
      ["removeSource"],
    ],
  },
  {
    name: "recording",
    groups: [
      ["play", "stepBack", "stepOn"],
      ["markIn", "markOut", "markInstant"],
      ["loop", "slower", "faster"],
      ["timelineIn", "timelineOut", "timelineFit"],
    ],
  },
  {
    name: "map",
    groups: [
      ["world"],
      ["typePlace", "findInArea"],
      ["mapLayers", "addLayerFile", "addLayerAddress"],
      ["georeference", "showOnMap"],
    ],
  },
  {
    name: "sync",
    groups: [
      ["sync", "previewSync"],
      ["refusals", "keepLocal"],
      ["link"],
      ["addRemote", "remotes"],
    ],
  },
  {
    name: "help",
    groups: [
      ["palette", "keys"],
      ["sample", "about"],
    ],
  },
] as const satisfies { name: string; groups: ActionId[][] }[];

export const menuEntries = menus.flatMap(({ name, groups }) =>
  groups.flat().map((id: ActionId) => ({ menu: name, id })),
);
