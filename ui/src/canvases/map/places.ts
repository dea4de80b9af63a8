// Places as shapes on a canvas. The world's canvas is Web Mercator in metres with y running down,
// so the drawing tools work on it as on a scan.
import WKT from "ol/format/WKT";
import {
  type Geometry,
  GeometryCollection,
  LineString,
  MultiLineString,
  MultiPoint,
  MultiPolygon,
  Point as OlPoint,
  Polygon,
} from "ol/geom";
import type { AnnotationView, Point, Shape } from "../../kit/api/bindings";
import { boundsOf, type Part, partsOf } from "../../kit/geometry/outline";
import { between, type Bounds, clamp } from "../../kit/geometry/points";

const RADIUS = 6_378_137;
const DEGREE = Math.PI / 180;
const HALF = Math.PI * RADIUS;
/** Where Web Mercator ends. */
const FURTHEST_LATITUDE = 85.0511;

/** It reaches past 180 degrees on both sides, for shapes across the antimeridian. */
export const WORLD: Bounds = [-2 * HALF, -HALF, 2 * HALF, HALF];
export const INHABITED: Bounds = [-HALF, -0.72 * HALF, HALF, 0.44 * HALF];

export function project([longitude = 0, latitude = 0]: number[]): Point {
  const angle = clamp(latitude, -FURTHEST_LATITUDE, FURTHEST_LATITUDE) * DEGREE;
  return [RADIUS * longitude * DEGREE, -RADIUS * Math.asinh(Math.tan(angle))];
}

export function unproject([x, y]: Point): Point {
  return [x / RADIUS / DEGREE, Math.atan(Math.sinh(-y / RADIUS)) / DEGREE];
}

export const wrapLongitude = (longitude: number) =>
  Math.abs(longitude) <= 180 + 1e-9 ? longitude : longitude - 360 * Math.round(longitude / 360);

/** A step of more than half the world is a short one across the antimeridian. */
export function unwrapped(path: number[][], alongEdges = false): Point[] {
  let [previous, turns] = [path[0]?.[0] ?? 0, 0];
  return path.map(([longitude = 0, latitude = 0]) => {
    const step = longitude - previous;
    // From one edge of the world to the other is meant as it stands, as in a box round all of it.
    if (Math.abs(step) > 180 && (alongEdges || Math.abs(step) !== 360))
      turns -= Math.round(step / 360);
    previous = longitude;
    return [longitude + 360 * turns, latitude];
  });
}

const dot = ([longitude = 0, latitude = 0]: number[]): Shape => {
  const [x, y] = project([wrapLongitude(longitude), latitude]);
  return { type: "POINT", geometry: { x, y } };
};
const group = (shapes: Shape[]): Shape => ({ type: "GROUP", geometry: { shapes } });

function line(path: number[][]): Shape {
  const points = unwrapped(path).map((place) => ({
    type: "CORNER" as const,
    point: project(place),
  }));
  return { type: "POLYLINE", geometry: { points } };
}

function areas(all: number[][][][]): Shape {
  const polygons = all.map((rings) => ({
    rings: rings.map((ring) => ({ points: unwrapped(ring).slice(0, -1).map(project) })),
  }));
  const [only, ...others] = polygons.flatMap(({ rings }) => rings);
  return only && others.length === 0
    ? { type: "POLYGON", geometry: only }
    : { type: "MULTIPOLYGON", geometry: { polygons } };
}

function shapeOfGeometry(geometry: Geometry): Shape {
  if (geometry instanceof OlPoint) return dot(geometry.getCoordinates());
  if (geometry instanceof LineString) return line(geometry.getCoordinates());
  if (geometry instanceof Polygon) return areas([geometry.getCoordinates()]);
  if (geometry instanceof MultiPolygon) return areas(geometry.getCoordinates());
  if (geometry instanceof MultiPoint) return group(geometry.getCoordinates().map(dot));
  if (geometry instanceof MultiLineString) return group(geometry.getCoordinates().map(line));
  return group(
    geometry instanceof GeometryCollection ? geometry.getGeometries().map(shapeOfGeometry) : [],
  );
}

const reader = new WKT();

/** `wkt` is plain, as the backend gives it. Null if it cannot be drawn. */
export function shapeOfPlace(wkt: string): Shape | null {
  // Gazetteers are nearly all points, for which the full reader is ten times too slow.
  const point = /^POINT ?\((\S+) (\S+)\)$/.exec(wkt);
  if (point) return dot([Number(point[1]), Number(point[2])]);
  try {
    return shapeOfGeometry(reader.readGeometry(wkt));
  } catch {
    return null;
  }
}

export function boundsOfPlace(wkt: string): Bounds {
  const shape = shapeOfPlace(wkt);
  return shape ? boundsOf(shape) : WORLD;
}

/** As longitude and latitude. */
export function middleOfPlace(wkt: string): Point {
  const [left, top, right, bottom] = boundsOfPlace(wkt);
  return unproject(between([left, top], [right, bottom]));
}

/** The annotation with its place as its one region. */
export function withPlaceDrawn(
  view: AnnotationView,
  wkt = view.scope.kind === "place" ? view.scope.wkt : null,
): AnnotationView {
  const shape = wkt && shapeOfPlace(wkt);
  return shape ? { ...view, regions: [{ target: 0, shape }] } : view;
}

function partText(part: Part): [type: string, text: string] {
  const paths =
    part.kind === "area"
      ? part.rings.map((ring) => [...ring, ...ring.slice(0, 1)])
      : [part.kind === "line" ? part.points : [part.at]];
  const places = paths.map((path) => path.map(unproject));
  const first = places[0]?.[0]?.[0] ?? 0;
  const shift = wrapLongitude(first) - first;
  // Seven decimals of a degree are a centimetre.
  const written = (value: number) =>
    value
      .toFixed(7)
      .replace(/\.?0+$/, "")
      .replace(/^-0$/, "0");
  const texts = places
    .map((path) => `(${path.map(([x, y]) => `${written(x + shift)} ${written(y)}`).join(",")})`)
    .join(",");
  return part.kind === "area"
    ? ["POLYGON", `(${texts})`]
    : [part.kind === "line" ? "LINESTRING" : "POINT", texts];
}

export function placeOfShape(shape: Shape): string {
  const parts = partsOf(shape).map(partText);
  const [type] = parts[0] ?? [];
  if (parts.length === 1) return parts.flat().join("");
  if (parts.every(([other]) => other === type))
    return `MULTI${type}(${parts.map(([, text]) => text)})`;
  return `GEOMETRYCOLLECTION(${parts.map((part) => part.join(""))})`;
}
