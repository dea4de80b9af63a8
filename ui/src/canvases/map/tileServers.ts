// Tile servers that need no key, each with the credit that its terms ask for.
import type { MessageKey } from "../../kit/messages/language.svelte";

export interface TileServer {
  name: string;
  hint: MessageKey;
  location: string;
  attribution: string;
  maxZoom: number;
}

const USGS = "https://basemap.nationalmap.gov/arcgis/rest/services";

export const TILE_SERVERS: TileServer[] = [
  {
    name: "OpenStreetMap",
    hint: "layers.streets",
    location: "https://tile.openstreetmap.org/{z}/{x}/{y}.png",
    attribution: "© OpenStreetMap contributors (openstreetmap.org/copyright)",
    maxZoom: 19,
  },
  {
    name: "OpenTopoMap",
    hint: "layers.relief",
    location: "https://a.tile.opentopomap.org/{z}/{x}/{y}.png",
    attribution:
      "Map data: © OpenStreetMap contributors, SRTM. Map style: © OpenTopoMap (CC-BY-SA)",
    maxZoom: 17,
  },
  {
    name: "USGS Topo",
    hint: "layers.reliefUs",
    location: `${USGS}/USGSTopo/MapServer/tile/{z}/{y}/{x}`,
    attribution: "U.S. Geological Survey, The National Map",
    maxZoom: 16,
  },
  {
    name: "USGS Imagery",
    hint: "layers.aerialUs",
    location: `${USGS}/USGSImageryOnly/MapServer/tile/{z}/{y}/{x}`,
    attribution: "USDA, U.S. Geological Survey, The National Map",
    maxZoom: 16,
  },
];
