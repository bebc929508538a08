#!/usr/bin/python3
"""Prints a line of JSON for some coordinate systems: each spelling that GDAL has for it, and where PROJ puts a few places.

Arguments: a folder for GeoTIFFs, and how many systems to draw at random. One of each method and axis order is always among them.
"""

import json
import random
import re
import sys
from pathlib import Path

from osgeo import gdal, osr


def system(text):
    found = osr.SpatialReference()
    found.SetFromUserInput(text)
    found.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return found


def places(crs):
    area = crs.GetAreaOfUse()
    span = (area.east_lon_degree - area.west_lon_degree) % 360 or 360
    for across, up in ((0.47, 0.55), (0.1, 0.15), (0.85, 0.9)):
        yield (area.west_lon_degree + across * span + 180) % 360 - 180, (1 - up) * area.south_lat_degree + up * area.north_lat_degree


def projected(crs, lon, lat):
    """From the system's own datum, with lon and lat in degrees from Greenwich."""
    globe = crs.CloneGeogCS()
    globe.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    meridian = re.search(r'PRIMEM\["[^"]*",([-0-9.]+)', globe.ExportToWkt()).group(1)
    each = globe.GetAngularUnits() / 0.0174532925199433
    return osr.CoordinateTransformation(globe, crs).TransformPoint((lon - float(meridian)) / each, lat / each)[:2]


def spellings(crs, tiff):
    """Without codes or names, so that only the parameters can tell. A spelling that GDAL itself misreads is left out."""
    texts = {}
    for dialect in ("WKT1", "WKT1_ESRI", "WKT2_2019"):
        try:
            text = re.sub(r',(AUTHORITY|ID)\["\w+","?\w+"?\]', "", crs.ExportToWkt([f"FORMAT={dialect}", "MULTILINE=NO"]))
            texts[dialect] = re.sub(r'^(\w+)\["[^"]*"', r'\1["unnamed"', text)
        except RuntimeError:
            pass
    image = gdal.GetDriverByName("GTiff").Create(str(tiff), 1, 1)
    image.SetGeoTransform((0, 1, 0, 0, 0, -1))
    image.SetSpatialRef(system(texts.get("WKT1") or texts["WKT2_2019"]))
    del image
    texts["keys"] = str(tiff)
    place = next(places(crs))

    def is_faithful(dialect):
        try:
            read = system(gdal.Open(str(tiff)).GetSpatialRef().ExportToWkt(["FORMAT=WKT2"]) if dialect == "keys" else texts[dialect])
            return all(abs(a - b) < 0.01 for a, b in zip(projected(read, *place), projected(crs, *place), strict=True))
        except (RuntimeError, AttributeError):
            return False

    return {dialect: text for dialect, text in texts.items() if is_faithful(dialect)}


def main():
    gdal.UseExceptions()
    osr.UseExceptions()
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    listed = [one for authority in ("EPSG", "ESRI") for one in osr.GetCRSInfoListFromDatabase(authority)]
    every = {
        f"{one.auth_name}:{one.code}": one.projection_method
        for one in listed
        if one.type == osr.OSR_CRS_TYPE_PROJECTED and not one.deprecated
    }
    odd = "EPSG:27572 EPSG:5513 EPSG:5514 EPSG:2053 EPSG:2263 EPSG:3413 EPSG:25833 EPSG:3832 EPSG:23700 EPSG:3375 EPSG:29873".split()
    worlds = [code for code in every if code.startswith("ESRI:54")]
    drawn = random.Random(1).sample(sorted(every), min(len(every), int(sys.argv[2])))
    for code in dict.fromkeys([*{method: code for code, method in every.items()}.values(), *odd, *worlds, *drawn]):
        crs = system(code)
        try:
            own = [[lon, lat, *projected(crs, lon, lat)] for lon, lat in places(crs)]
            shifted = osr.CoordinateTransformation(system("EPSG:4326"), crs).TransformPoint(*own[0][:2])[:2]
            if any(abs(number) > 1e12 for number in [*shifted, *sum(own, [])]):
                continue
            texts = spellings(crs, Path(sys.argv[1]) / f"{code.replace(':', '')}.tif")
        except (RuntimeError, AttributeError, TypeError):
            continue
        print(
            json.dumps(
                {"code": code, "method": crs.GetAttrValue("PROJECTION") or every[code], "own": own, "shifted": shifted, "spellings": texts}
            )
        )


main()
