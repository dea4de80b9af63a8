// The countries of Natural Earth, which is in the public domain, bundled for use offline.
import Feature from "ol/Feature";
import TopoJSON from "ol/format/TopoJSON";
import { MultiPolygon, Polygon } from "ol/geom";
import VectorImageLayer from "ol/layer/VectorImage";
import VectorSource from "ol/source/Vector";
import { Fill, Stroke, Style, Text } from "ol/style";
import { flip } from "../../stage/coordinates";
import { project, unwrapped } from "./places";

/** A country is named once it is about this many pixels across. */
const NAMED_FROM = 45;
/** The coarse outlines serve until a pixel is fewer metres than this. */
const FINE_BELOW = 12_000;

function polygonsOf(rings: number[][][]): Polygon[] {
  const paths = rings.map((ring) => unwrapped(ring, true));
  const drawn = (path: number[][]) => path.map((place) => flip(project(place)));
  // Antarctica's coast goes round the world, and has to be closed by way of the pole.
  const polar = paths.flatMap((path) => {
    const [from = 0, to = 0] = [path[0]?.[0], path.at(-1)?.[0]];
    return Math.abs(to - from) > 180
      ? [new Polygon([drawn([...path, [to, -90], [from, -90], ...path.slice(0, 1)])])]
      : [];
  });
  return polar.length > 0 ? polar : [new Polygon(paths.map(drawn))];
}

function countries(topology: string): Feature[] {
  return new TopoJSON({ layers: ["countries"] }).readFeatures(topology).flatMap((country) => {
    const geometry = country.getGeometry();
    const all =
      geometry instanceof MultiPolygon
        ? geometry.getCoordinates()
        : geometry instanceof Polygon
          ? [geometry.getCoordinates()]
          : [];
    const polygons = all.flatMap(polygonsOf).sort((a, b) => b.getArea() - a.getArea());
    return polygons.map((polygon, index) => {
      const name =
        index === 0 ? { name: country.get("name"), size: Math.sqrt(polygon.getArea()) } : {};
      return new Feature({ geometry: polygon, ...name });
    });
  });
}

function sourceOf(load: () => Promise<{ default: string }>): VectorSource {
  return new VectorSource({ loader: async () => countries((await load()).default) });
}

const coarse = sourceOf(() => import("world-atlas/countries-110m.json?raw"));
const fine = sourceOf(() => import("world-atlas/countries-50m.json?raw"));

/** In the colours of the theme in force. */
export function baseMap(): VectorImageLayer[] {
  const token = (name: string) => getComputedStyle(document.body).getPropertyValue(name).trim();
  const land = new Style({
    fill: new Fill({ color: token("--land") }),
    stroke: new Stroke({ color: token("--border"), width: 0.75, lineJoin: "bevel" }),
  });
  const text = new Text({
    font: `11px ${token("--font")}`,
    fill: new Fill({ color: token("--text-soft") }),
    overflow: true,
    padding: [3, 3, 3, 3],
  });
  const label = new Style({ text });
  const options = {
    declutter: true,
    imageRatio: 1.25,
    style(feature: { get(name: string): unknown }, unit: number) {
      if (!(Number(feature.get("size")) > NAMED_FROM * unit)) return land;
      text.setText(String(feature.get("name")));
      return [land, label];
    },
  };
  return [
    new VectorImageLayer({ ...options, source: coarse, minResolution: FINE_BELOW }),
    new VectorImageLayer({ ...options, source: fine, maxResolution: FINE_BELOW }),
  ];
}
