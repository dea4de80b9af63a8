"""Writes small sheets in EPSG's coordinate systems, and prints where GDAL puts each one's middle.

Usage: coordinate_systems.py FOLDER COUNT [CODE…], for a seeded sample of COUNT systems and those that are named.
"""
import json
import random
import sys

from osgeo import gdal, osr

gdal.UseExceptions()
osr.UseExceptions()
gdal.PushErrorHandler("CPLQuietErrorHandler")


def system(text):
    made = osr.SpatialReference()
    made.SetFromUserInput(text)
    made.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return made


WGS84 = system("EPSG:4326")


def moved(source, target, point):
    x, y, _ = osr.CoordinateTransformation(source, target).TransformPoint(*point)
    if not abs(x) + abs(y) < 1e12:
        raise RuntimeError("outside the projection")
    return x, y


def sheets(folder, info):
    """The same sheet as a GeoTIFF, and as a PNG with a world file and each dialect of .prj."""
    own = system(f"EPSG:{info.code}")
    east = info.east_lon_degree + (360 if info.east_lon_degree < info.west_lon_degree else 0)
    longitude = ((info.west_lon_degree + east) / 2 + 180) % 360 - 180
    origin = (longitude, (info.south_lat_degree + info.north_lat_degree) / 2)
    x, y = moved(WGS84, own, origin)
    step = 1e-5 if own.IsGeographic() else 1 / own.GetLinearUnits()
    for dialect in ["tiff", "ogc", "esri"]:
        # Pixels that differ keep the files from being taken for copies.
        picture = gdal.GetDriverByName("MEM").Create("", 4, 4)
        picture.WriteRaster(0, 0, 4, 4, f"{info.code}{dialect}".ljust(16).encode())
        picture.SetGeoTransform([x - 2 * step, step, 0, y + 2 * step, 0, -step])
        name = f"{info.code}-{dialect}.{'tif' if dialect == 'tiff' else 'png'}"
        try:
            if dialect == "tiff":
                picture.SetSpatialRef(own)
                gdal.GetDriverByName("GTiff").CreateCopy(f"{folder}/{name}", picture)
                written = gdal.Open(f"{folder}/{name}").GetSpatialRef()
            else:
                wkt = own.ExportToWkt([f"FORMAT=WKT1_{'ESRI' if dialect == 'esri' else 'GDAL'}"])
                with open(f"{folder}/{name[:-3]}prj", "w", encoding="utf-8") as prj:
                    prj.write(wkt)
                gdal.GetDriverByName("PNG").CreateCopy(f"{folder}/{name}", picture, options=["WORLDFILE=YES"])
                written = system(wkt)
            yield {"name": name, "place": moved(written, WGS84, (x, y)), "origin": origin}
        except RuntimeError:
            continue


def main(folder, count, *codes):
    kinds = [osr.OSR_CRS_TYPE_GEOGRAPHIC_2D, osr.OSR_CRS_TYPE_PROJECTED]
    # A system is listed once for each of its areas of use.
    listed = osr.GetCRSInfoListFromDatabase("EPSG")
    systems = {info.code: info for info in listed if info.type in kinds and not info.deprecated}
    if (osr.GetPROJVersionMajor(), osr.GetPROJVersionMinor()) < (9, 2):
        # These versions use the ellipsoid where EPSG asks for a sphere, so they cannot judge this system.
        del systems["9311"]
    sample = random.Random(1).sample(sorted(systems, key=int), min(int(count), len(systems)))
    found = []
    for code in sorted({*sample, *codes}):
        try:
            found.extend(sheets(folder, systems[code]))
        except RuntimeError:
            continue
    json.dump(found, sys.stdout)


main(*sys.argv[1:])
