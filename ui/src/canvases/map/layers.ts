// Makes OpenLayers layers of added maps and of placed scans.
import { isEmpty } from "ol/extent";
import GeoJSON from "ol/format/GeoJSON";
import MVT from "ol/format/MVT";
import type BaseLayer from "ol/layer/Base";
import TileLayer from "ol/layer/Tile";
import VectorImageLayer from "ol/layer/VectorImage";
import VectorTileLayer from "ol/layer/VectorTile";
import type TileSource from "ol/source/Tile";
import VectorSource from "ol/source/Vector";
import VectorTileSource from "ol/source/VectorTile";
import XYZ from "ol/source/XYZ";
import type { MapLayer, PlacedScan } from "../../kit/api/bindings";
import type { Bounds } from "../../kit/geometry/points";
import { t } from "../../kit/messages/t";
import { notices } from "../../kit/notices/notices.svelte";
import { toBounds, toExtent } from "../../stage/coordinates";
import { session } from "../../state/session.svelte";
import { boundsOfPlace, project } from "./places";
import { worldLayers } from "./worldLayers.svelte";

/** Vector data brings no style. This one reads on both themes, and is unlike an annotation's. */
const VECTOR_STYLE = {
  "stroke-color": "#7c6fb0",
  "stroke-width": 1.5,
  "fill-color": "rgba(124, 111, 176, 0.14)",
  "circle-radius": 3,
  "circle-fill-color": "#7c6fb0",
};

export function layerBounds({ id, bounds }: MapLayer): Bounds | null {
  if (!bounds) return worldLayers.featureBounds.get(id) ?? null;
  return [...project([bounds[0], bounds[3]]), ...project([bounds[2], bounds[1]])];
}

export const scanBounds = ({ outline }: PlacedScan) => boundsOfPlace(outline);

/** A gap in a layer would pass for empty land, so the first tile that fails is reported. */
function reportingGaps<Source extends TileSource>(source: Source, layer: string): Source {
  source.once("tileloaderror", () => notices.fail(t("layers.tilesFailed", { layer })));
  return source;
}

export function addedLayer(layer: MapLayer): BaseLayer {
  const { id, kind, minZoom, maxZoom } = layer;
  const root = `${session.current.content}/layer/${id}`;
  if (kind === "geojson") {
    const source = new VectorSource({ url: `${root}/data`, format: new GeoJSON() });
    source.on("featuresloaderror", () =>
      notices.fail(t("layers.unreadable", { layer: layer.name })),
    );
    source.on("featuresloadend", () => {
      const extent = source.getExtent();
      if (extent && !isEmpty(extent)) worldLayers.featureBounds.set(id, toBounds(extent));
    });
    return new VectorImageLayer({ source, style: VECTOR_STYLE });
  }
  const tiles = { url: `${root}/{z}/{x}/{y}`, minZoom, maxZoom };
  const bounds = layerBounds(layer);
  // From far above its coarsest level, a layer would ask for thousands of tiles at once.
  const limits = {
    minZoom: minZoom - 3,
    extent: bounds && bounds[0] < bounds[2] ? toExtent(bounds) : undefined,
  };
  if (kind === "raster") {
    const source = reportingGaps(new XYZ({ ...tiles, crossOrigin: "anonymous" }), layer.name);
    return new TileLayer({ ...limits, source });
  }
  const source = reportingGaps(new VectorTileSource({ ...tiles, format: new MVT() }), layer.name);
  return new VectorTileLayer({ ...limits, source, style: VECTOR_STYLE });
}

export function scanLayer(placed: PlacedScan): BaseLayer {
  const url = `${session.current.content}/sheet/${placed.canvas}/${placed.version}/{z}/{x}/{y}`;
  const source = reportingGaps(
    new XYZ({ url, maxZoom: 24, crossOrigin: "anonymous" }),
    placed.label,
  );
  return new TileLayer({ source, extent: toExtent(scanBounds(placed)), className: "picture" });
}
