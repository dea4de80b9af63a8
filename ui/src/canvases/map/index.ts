// The world map, whose annotations are places, and the georeferencing of scans onto it.
import Earth from "@lucide/svelte/icons/earth";
import Globe from "@lucide/svelte/icons/globe";
import { t } from "../../kit/messages/t";
import type { Extension } from "../../state/extensions";
import { mapActions } from "./actions";
import MapViewer from "./MapViewer.svelte";
import { formatPlace } from "./measures";
import { placeOfShape, unproject, withPlaceDrawn, WORLD } from "./places";
import PlaceSection from "./PlaceSection.svelte";
import { worldLayers } from "./worldLayers.svelte";

export const mapExtension: Extension = {
  canvasKinds: {
    map: {
      Viewer: MapViewer,
      icon: Earth,
      emptyHint: () => "annotations.noPlacesHint",
      fixedExtent: WORLD,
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
  editorSections: [{ position: "afterTags", component: PlaceSection }],
  actions: mapActions,
  menu: {
    name: "map",
    groups: [
      ["worldMap"],
      ["typePlace", "findInArea"],
      ["mapLayers", "addLayerFile", "addLayerAddress"],
      ["georeference", "showOnMap"],
    ],
  },
  titleBarActions: ["showOnMap"],
  exportConditions: { georef: () => worldLayers.placedScans.length > 0 },
  onProjectOpened() {
    worldLayers.scanDisplays.clear();
    return worldLayers.refresh();
  },
  onChangeElsewhere: () => worldLayers.refresh(),
};
