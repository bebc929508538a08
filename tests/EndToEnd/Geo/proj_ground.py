#!/usr/bin/python3
"""Writes a small study in a coordinate system, and prints what PROJ's geodesics make of it, as JSON.

Arguments: a folder, the system, and a longitude and latitude. Cells are some 200 m wide, and the ground rises 10% to the north-east.
"""

import json
import math
import struct
import sys
from pathlib import Path

from osgeo import gdal, osr

SIDE = 40


def between(source, target):
    ends = []
    for text in (source, target):
        ends.append(osr.SpatialReference())
        ends[-1].SetFromUserInput(text)
        ends[-1].SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    move = osr.CoordinateTransformation(*ends)
    return lambda x, y: move.TransformPoint(x, y)[:2]


def main():
    osr.UseExceptions()
    folder, code, lon, lat = Path(sys.argv[1]), sys.argv[2], float(sys.argv[3]), float(sys.argv[4])
    to_map, to_globe = between("EPSG:4326", code), between(code, "EPSG:4326")

    # From its centre, this projection gives the length of the geodesic.
    def around(lon, lat):
        return between("EPSG:4326", f"+proj=aeqd +lon_0={lon} +lat_0={lat} +datum=WGS84")

    (x, y), cell, local = to_map(lon, lat), 0.002 if code == "EPSG:4326" else 200, around(lon, lat)
    left, top = x - cell * SIDE / 2, y + cell * SIDE / 2

    def place(row, column):
        return to_globe(left + column * cell, top - row * cell)

    centres = [place(row + 0.5, column + 0.5) for row in range(SIDE) for column in range(SIDE)]
    heights = [0.06 * east + 0.08 * north for east, north in (local(*centre) for centre in centres)]
    image = gdal.GetDriverByName("GTiff").Create(str(folder / "dem.tif"), SIDE, SIDE, 1, gdal.GDT_Float64)
    crs = osr.SpatialReference()
    crs.SetFromUserInput(code)
    image.SetSpatialRef(crs)
    image.SetGeoTransform((left, cell, 0, top, 0, -cell))
    image.WriteRaster(0, 0, SIDE, SIDE, struct.pack(f"{len(heights)}d", *heights))
    del image

    well, far = place(7.3, 11.8), (lon + 2, lat - 1.5)
    (folder / "well.geojson").write_text(json.dumps({"type": "Point", "coordinates": well}))
    (folder / "towns.csv").write_text(
        "id,x,y\n" + "".join(f"{at},{x!r},{y!r}\n" for at, (x, y) in enumerate(to_map(*p) for p in (well, centres[-1], far)))
    )
    from_well = around(*well)
    ring = [local(*place(row, column)) for row, column in ((1, 1), (1, 4), (4, 4), (4, 1), (1, 1))]
    sides = list(zip(ring, ring[1:], strict=False))
    truth = {
        "distances": [math.hypot(*from_well(*centre)) for centre in centres],
        "far": math.hypot(*from_well(*far)),
        "area": abs(sum(a[0] * b[1] - a[1] * b[0] for a, b in sides)) / 2,
        "perimeter": sum(math.dist(a, b) for a, b in sides),
        "centres": [local(*centre) for centre in centres],
    }
    print(json.dumps(truth))


main()
