// The actions of the Map menu.
import Earth from "@lucide/svelte/icons/earth";
import LassoSelect from "@lucide/svelte/icons/lasso-select";
import Layers from "@lucide/svelte/icons/layers";
import MapPinPlus from "@lucide/svelte/icons/map-pin-plus";
import { tick } from "svelte";
import { type Actions, needing } from "../../kit/actions/action";
import type { Shape } from "../../kit/api/bindings";
import { call } from "../../kit/api/call";
import { t } from "../../kit/messages/t";
import { notices } from "../../kit/notices/notices.svelte";
import { askCoordinateSystem } from "../../kit/widgets/askCoordinateSystem";
import { chooseFile } from "../../kit/widgets/fileDialogs";
import { openDialog } from "../../kit/widgets/openDialog";
import { pictureLayersOf } from "../../stage/pictureLayers.svelte";
import { stageOf } from "../../stage/stage.svelte";
import { hasPicture } from "../../state/canvasKinds";
import type { Pane } from "../../state/pane.svelte";
import AreaResultsPicker from "./AreaResultsPicker.svelte";
import GazetteersDialog from "./GazetteersDialog.svelte";
import GeoreferenceDialog from "./georeference/GeoreferenceDialog.svelte";
import { loadDraft } from "./georeference/storing";
import GivePlaceDialog from "./GivePlaceDialog.svelte";
import { scanBounds } from "./layers";
import { saveMapPicture } from "./mapPicture";
import { openWorld, showOnWorld } from "./openWorld";
import { placeOfShape } from "./places";
import { chooseSheetSystem } from "./sheetSystem";
import TileServerDialog from "./TileServerDialog.svelte";
import TypePlaceDialog from "./TypePlaceDialog.svelte";
import WarpDialog from "./WarpDialog.svelte";
import { layerListOf, worldLayers } from "./worldLayers.svelte";

const LAYER_FILES = [
  "mbtiles",
  "pmtiles",
  "geojson",
  "json",
  "kml",
  "kmz",
  "gpx",
  "shp",
  "zip",
  "gpkg",
];

async function addLayerFile() {
  const location = await chooseFile(t("layers.fileTitle"), {
    name: t("files.layers"),
    extensions: LAYER_FILES,
  });
  const system = location ? await askCoordinateSystem([location]) : undefined;
  if (location && system !== undefined)
    worldLayers.layers = await call("add_map_layer", { location, attribution: "", system });
}

async function findPlace(pane: Pane) {
  if (pane.canvas?.kind !== "map") await openWorld(pane);
  await tick();
  pane.element?.querySelector<HTMLElement>("[role=search] input")?.focus();
}

async function findWithin(pane: Pane, area: Shape) {
  const found = await call("places_within", { area: placeOfShape(area) });
  if (found.length === 0) notices.tell(t("map.found", { count: 0 }));
  else await openDialog(AreaResultsPicker, { pane, found });
}

export function mapActions(pane: Pane): Actions {
  const [stage, pictureLayers, layerList] = [
    stageOf(pane),
    pictureLayersOf(pane),
    layerListOf(pane),
  ];
  const enabled = () => pane.canvas?.kind === "map";
  const placedScan = () => worldLayers.placedScanOf(pane.canvas?.key);
  return {
    worldMap: { keys: ["Mod+Shift+M"], icon: Earth, run: () => openWorld(pane) },
    findPlace: { keys: ["Mod+Shift+G"], run: () => findPlace(pane) },
    givePlace: {
      keys: ["G"],
      ...needing(
        () =>
          pane.selection?.view &&
          !pane.selection.parent &&
          !pane.selection.readOnly &&
          pane.selection,
        (selection) => openDialog(GivePlaceDialog, { selection }),
      ),
    },
    gazetteers: { run: () => openDialog(GazetteersDialog, {}) },
    typePlace: { icon: MapPinPlus, enabled, run: () => openDialog(TypePlaceDialog, { pane }) },
    findInArea: {
      icon: LassoSelect,
      enabled,
      run: () =>
        stage.askForArea("rectangle", t("hint.area"), (area) =>
          findWithin(pane, area).catch(notices.fail),
        ),
    },
    mapLayers: {
      icon: Layers,
      enabled,
      checked: () => layerList.open,
      run: () => (layerList.open = !layerList.open),
    },
    addLayerFile: { enabled, run: addLayerFile },
    addLayerAddress: { enabled, run: () => openDialog(TileServerDialog, {}) },
    georeference: needing(
      () => hasPicture(pane.canvas) && pictureLayers.visible.length > 0 && pane.canvas,
      async (canvas) => {
        const draft = await loadDraft(canvas);
        await openDialog(GeoreferenceDialog, { canvas, draft, layers: pictureLayers.visible });
      },
    ),
    sheetSystem: needing(
      () => hasPicture(pane.canvas) && pane.canvas,
      ({ key }) => chooseSheetSystem(pane, key),
    ),
    showOnMap: {
      icon: Earth,
      ...needing(placedScan, (placed) => showOnWorld(pane, scanBounds(placed))),
    },
    warp: needing(placedScan, (placed) => openDialog(WarpDialog, { placed })),
    saveMapPicture: needing(
      () => enabled() && stage.surface,
      (surface) => saveMapPicture(pane, surface),
    ),
  };
}
