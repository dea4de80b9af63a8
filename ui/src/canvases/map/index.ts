// The world map, whose annotations are places, and the georeferencing of scans onto it.
import Earth from "@lucide/svelte/icons/earth";
import Globe from "@lucide/svelte/icons/globe";
import { t } from "../../kit/messages/t";
import type { Extension } from "../../state/extensions";
import { mapActions } from "./actions";
import AddPlaceButton from "./AddPlaceButton.svelte";
import MapViewer from "./MapViewer.svelte";
import { formatPlace } from "./measures";
import PlaceFactsSection from "./PlaceFactsSection.svelte";
import { placeOfShape, unproject, withPlaceDrawn, WORLD } from "./places";
import PlaceSection from "./PlaceSection.svelte";
import { sheetRemedies } from "./sheetSystem";
import { boundsOfWork } from "./work.svelte";
import { worldLayers } from "./worldLayers.svelte";

export const mapExtension: Extension = {
  canvasKinds: {
    map: {
      Viewer: MapViewer,
      icon: Earth,
      emptyHint: () => "annotations.noPlacesHint",
      fixedExtent: WORLD,
      boundsOfWork,
      withRegions: withPlaceDrawn,
      placeOfShape,
      formatPointer: (point) => formatPlace(unproject(point)),
    },
  },
  scopes: {
    place: {
      icon: Globe,
      label: ({ scope }) => (scope.kind === "place" ? t("scope.place", { place: scope.wkt }) : ""),
      filterLabel: "place.label",
      // A place has only points, lines and polygons.
      shapeType: (drawn) => (drawn === "POLYLINE" ? "LINE" : drawn),
    },
  },
  editorSections: [
    { position: "afterTags", component: PlaceSection },
    { position: "afterTags", component: PlaceFactsSection },
    { position: "additions", component: AddPlaceButton },
  ],
  remedies: sheetRemedies,
  remarksVersion: ({ canvas }) =>
    canvas?.kind === "map"
      ? worldLayers.layers.map(({ id }) => id).join()
      : String(worldLayers.placedScanOf(canvas?.key)?.version),
  actions: mapActions,
  menu: {
    name: "map",
    groups: [
      ["worldMap", "saveMapPicture"],
      ["findPlace", "givePlace", "typePlace", "findInArea"],
      ["mapLayers", "addLayerFile", "addLayerAddress", "gazetteers"],
      ["georeference", "sheetSystem", "showOnMap", "warp"],
    ],
  },
  titleBarActions: ["showOnMap"],
  exportConditions: {
    georef: () => worldLayers.placedScans.length > 0,
    points: (pane) => Boolean(worldLayers.placedScanOf(pane.canvas?.key)?.georeference),
  },
  onProjectOpened() {
    worldLayers.scanDisplays.clear();
    worldLayers.featureBounds.clear();
    return worldLayers.refresh();
  },
  onChangeElsewhere: () => worldLayers.refresh(),
};
