// Places survive the trip from WKT to shapes and back.
import { expect, test } from "vitest";
import { placeOfShape, shapeOfPlace } from "./places";

function redrawn(wkt: string): string | null {
  const shape = shapeOfPlace(wkt);
  return shape && placeOfShape(shape);
}

test.each([
  "POINT(28.0472222 -26.2041667)",
  "LINESTRING(0 0,10 20,100 -40)",
  "POLYGON((0 0,10 0,10 10,0 0),(6 2,8 2,8 4,6 2))",
  "MULTIPOINT((1 2),(3 4))",
  "MULTIPOLYGON(((0 0,1 0,1 1,0 0)),((5 5,6 5,6 6,5 5)))",
  "GEOMETRYCOLLECTION(POINT(1 2),LINESTRING(3 4,5 6))",
  "POLYGON((-180 -60,180 -60,180 60,-180 60,-180 -60))",
])("%s survives being drawn", (wkt) => expect(redrawn(wkt)).toBe(wkt));

test("a line across the antimeridian takes the short way", () => {
  expect(redrawn("LINESTRING(170 10,-170 20)")).toBe("LINESTRING(170 10,190 20)");
});
