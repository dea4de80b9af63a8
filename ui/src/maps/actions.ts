import Earth from "@lucide/svelte/icons/earth";
import LassoSelect from "@lucide/svelte/icons/lasso-select";
import Layers from "@lucide/svelte/icons/layers";
import MapPinPlus from "@lucide/svelte/icons/map-pin-plus";
import { tick } from "svelte";
import { type Action, needing } from "../actions/action";
import { page } from "../annotations/page.svelte";
import type { Shape } from "../api/bindings";
import { call } from "../api/call";
import { notices } from "../feedback/notices.svelte";
import { t } from "../i18n/t";
import { hasPicture, isWorld } from "../library/canvasState";
import { library } from "../library/library.svelte";
import { showCanvas } from "../library/navigation";
import { picture } from "../stage/picture.svelte";
import { stage } from "../stage/stage.svelte";
import { chooseFile } from "../widgets/fileDialogs";
import { openDialog } from "../widgets/openDialog";
import { atlas } from "./atlas.svelte";
import FoundPicker from "./FoundPicker.svelte";
import GeoreferenceDialog from "./GeoreferenceDialog.svelte";
import { sheetBounds } from "./layers";
import { placeOfShape } from "./places";
import TileServerDialog from "./TileServerDialog.svelte";
import TypePlaceDialog from "./TypePlaceDialog.svelte";

const enabled = () => isWorld(page.canvas);

async function openWorld() {
  const world = await call("world", {});
  await library.refresh();
  await showCanvas(world);
  await tick();
}

async function addLayerFile() {
  const kind = { name: t("files.layers"), extensions: ["mbtiles", "pmtiles", "geojson", "json"] };
  const location = await chooseFile(t("layers.fileTitle"), kind);
  if (location) atlas.layers = await call("add_map_layer", { location, attribution: "" });
}

async function findWithin(area: Shape) {
  const found = await call("places_within", { area: placeOfShape(area) });
  if (found.length === 0) notices.tell(t("map.found", { count: 0 }));
  else await openDialog(FoundPicker, { found });
}

export const mapActions = {
  world: { keys: ["Mod+Shift+M"], icon: Earth, run: openWorld },
  typePlace: { icon: MapPinPlus, enabled, run: () => openDialog(TypePlaceDialog, {}) },
  findInArea: {
    icon: LassoSelect,
    enabled,
    run: () =>
      stage.askForArea("rectangle", t("hint.area"), (area) => findWithin(area).catch(notices.fail)),
  },
  mapLayers: {
    icon: Layers,
    enabled,
    checked: () => atlas.listing,
    run: () => (atlas.listing = !atlas.listing),
  },
  addLayerFile: { enabled, run: addLayerFile },
  addLayerAddress: { enabled, run: () => openDialog(TileServerDialog, {}) },
  georeference: needing(
    () => hasPicture(page.canvas) && picture.visible.length > 0 && page.canvas,
    async (canvas) => {
      await atlas.refresh();
      await openDialog(GeoreferenceDialog, { canvas, layers: picture.visible });
    },
  ),
  showOnMap: {
    icon: Earth,
    ...needing(
      () => atlas.sheetOf(page.canvas?.key),
      async (sheet) => {
        await openWorld();
        stage.surface?.zoomTo(sheetBounds(sheet));
      },
    ),
  },
} satisfies Record<string, Action>;
