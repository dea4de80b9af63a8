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
import { chooseFile } from "../../kit/widgets/fileDialogs";
import { openDialog } from "../../kit/widgets/openDialog";
import { pictureLayersOf } from "../../stage/pictureLayers.svelte";
import { stageOf } from "../../stage/stage.svelte";
import { hasPicture } from "../../state/canvasKinds";
import { library } from "../../state/library.svelte";
import { showCanvas } from "../../state/navigation";
import type { Pane } from "../../state/pane.svelte";
import AreaResultsPicker from "./AreaResultsPicker.svelte";
import GeoreferenceDialog from "./GeoreferenceDialog.svelte";
import { scanBounds } from "./layers";
import { placeOfShape } from "./places";
import TileServerDialog from "./TileServerDialog.svelte";
import TypePlaceDialog from "./TypePlaceDialog.svelte";
import { layerListOf, worldLayers } from "./worldLayers.svelte";

async function openWorld(pane: Pane) {
  const world = await call("world", {});
  await library.refresh();
  await showCanvas(pane, world);
  await tick();
}

async function addLayerFile() {
  const kind = { name: t("files.layers"), extensions: ["mbtiles", "pmtiles", "geojson", "json"] };
  const location = await chooseFile(t("layers.fileTitle"), kind);
  if (location) worldLayers.layers = await call("add_map_layer", { location, attribution: "" });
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
  return {
    worldMap: { keys: ["Mod+Shift+M"], icon: Earth, run: () => openWorld(pane) },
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
        await worldLayers.refresh();
        await openDialog(GeoreferenceDialog, { canvas, layers: pictureLayers.visible });
      },
    ),
    showOnMap: {
      icon: Earth,
      ...needing(
        () => worldLayers.placedScanOf(pane.canvas?.key),
        async (placed) => {
          await openWorld(pane);
          stage.surface?.zoomTo(scanBounds(placed));
        },
      ),
    },
  };
}
