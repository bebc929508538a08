#!/usr/bin/python3
"""Writes catalog.zip, the EPSG and ESRI definitions that Siting ships, from Debian's proj-data and python3-gdal.

Each entry is text with a line for each key, and tabs between fields:

    EPSG/326   code, area of use, WKT                    a hundred codes to an entry, so that a run unpacks little
    names      folded name or alias, codes               also "datum 6269" and the like, for GeoTIFF's keys
    datums     folded name, alias or code, datum
    shifts     datum, other, accuracy, area, 7 numbers   under both of its datums; position vectors, in metres and radians
"""

import sqlite3
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from osgeo import gdal, osr

DATABASE = sqlite3.connect("file:/usr/share/proj/proj.db?mode=ro", uri=True)
DATABASE.row_factory = sqlite3.Row
OURS = "auth_name IN ('EPSG', 'ESRI')"
SYSTEM_TABLES = ("projected_crs", "geodetic_crs", "compound_crs", "vertical_crs")
UNKNOWN_ACCURACY = 999
Lines = dict[str, list[str]]


class Alias(NamedTuple):
    """Where a name is shared, the first in this order is meant. ESRI's names are not informal, since .prj files use them."""

    is_informal: bool
    is_deprecated: bool
    code: str
    name: str


def rows(sql: str, *values: object) -> list[sqlite3.Row]:
    return DATABASE.execute(sql, values).fetchall()


def fold(name: str) -> str:
    return "".join(letter for letter in name.lower() if letter.isalnum())


def code_of(row: sqlite3.Row, prefix: str = "") -> str:
    return f"{row[prefix + 'auth_name']}:{row[prefix + 'code']}"


def aliases(table: str) -> list[Alias]:
    official = f"SELECT name, auth_name, code, deprecated, 'official' AS source FROM {table} WHERE {OURS}"
    others = f"""SELECT alt_name, auth_name, code, deprecated, source FROM alias_name JOIN {table} USING (auth_name, code)
        WHERE table_name = '{table}' AND {OURS}"""
    return [
        Alias(row["source"] not in ("official", "ESRI"), bool(row["deprecated"]), code_of(row), row["name"])
        for row in rows(f"{official} UNION ALL {others}")
    ]


def extent(table: str, row: sqlite3.Row) -> sqlite3.Row | None:
    found = rows(
        """SELECT e.* FROM usage u JOIN extent e ON (e.auth_name, e.code) = (u.extent_auth_name, u.extent_code)
           WHERE (object_table_name, object_auth_name, object_code) = (?, ?, ?) AND west_lon IS NOT NULL""",
        table,
        row["auth_name"],
        row["code"],
    )
    return found[0] if found else None


def box(area: sqlite3.Row | None) -> str:
    return " ".join(f"{area[side]:g}" for side in ("west_lon", "south_lat", "east_lon", "north_lat")) if area else "-180 -90 180 90"


def wkt(code: str) -> str:
    """The first version where it says all, since GeoPackage wants that."""
    system = osr.SpatialReference()
    system.SetFromUserInput(code)
    second: str = system.ExportToWkt(["FORMAT=WKT2_2019", "MULTILINE=NO"])
    try:
        first: str = system.ExportToWkt(["FORMAT=WKT1", "MULTILINE=NO"])
    except RuntimeError:
        return second
    return second if not first or "(Spherical)" in second or "custom_proj4" in first else first


def systems(entries: Lines) -> None:
    names: Lines = defaultdict(list)
    for table in SYSTEM_TABLES:
        geographic = " AND type LIKE 'geographic%'" if table == "geodetic_crs" else ""
        for row in rows(f"SELECT * FROM {table} WHERE {OURS}{geographic} ORDER BY deprecated, auth_name, code"):
            if not str(row["code"]).isdigit():
                continue
            code = code_of(row)
            entries[f"{row['auth_name']}/{int(row['code']) // 100}"].append(f"{row['code']}\t{box(extent(table, row))}\t{wkt(code)}")
            if table == "projected_crs" and row["conversion_auth_name"] == "EPSG":
                names.setdefault(f"projection {row['conversion_code']}", [code])
            if table == "geodetic_crs" and row["datum_auth_name"] == "EPSG" and row["type"] == "geographic 2D":
                names.setdefault(f"datum {row['datum_code']}", [code])
    for alias in sorted(aliases("projected_crs") + aliases("geodetic_crs")):
        if alias.code not in names[fold(alias.name)]:
            names[fold(alias.name)].append(alias.code)
    for row in rows("SELECT * FROM ellipsoid WHERE auth_name = 'EPSG'"):
        axis, minor = (scaled(row, side, "uom") for side in ("semi_major_axis", "semi_minor_axis"))
        inverse = row["inv_flattening"] or (axis / (axis - minor) if minor not in (0, axis) else 0)
        names[f"ellipsoid {row['code']}"] = [repr(axis), repr(inverse)]
    for row in rows("SELECT * FROM unit_of_measure WHERE auth_name = 'EPSG' AND conv_factor AND type IN ('length', 'angle')"):
        names[f"unit {row['code']}"] = [repr(row["conv_factor"])]
    entries["names"] = [f"{name}\t{' '.join(codes)}" for name, codes in names.items()]


def datums_of_systems() -> dict[str, str]:
    return {code_of(row): code_of(row, "datum_") for row in rows("SELECT * FROM geodetic_crs")}


def datums(entries: Lines) -> None:
    datum = datums_of_systems()
    own = aliases("geodetic_datum")
    by_system = [alias._replace(code=datum[alias.code]) for alias in aliases("geodetic_crs")]
    found = {alias.code: alias.code for alias in own}
    for alias in sorted(sorted(own) + sorted(by_system), key=lambda alias: alias.is_informal):
        found.setdefault(fold(alias.name.removeprefix("D_").removesuffix(" ensemble")), alias.code)
    entries["datums"] = [f"{name}\t{code}" for name, code in found.items()]


def scaled(row: sqlite3.Row, column: str, unit: str) -> float:
    if not row[column]:
        return 0
    size = rows("SELECT conv_factor FROM unit_of_measure WHERE (auth_name, code) = (?, ?)", row[f"{unit}_auth_name"], row[f"{unit}_code"])
    return float(row[column] * size[0][0])


def helmert(row: sqlite3.Row) -> list[float]:
    """A shift that changes with time is taken at its own epoch, and one about a pivot is rewritten about the Earth's centre."""
    sign = -1 if "Coordinate Frame" in row["method_name"] or "(CF" in row["method_name"] else 1
    tx, ty, tz = (scaled(row, f"t{axis}", "translation_uom") for axis in "xyz")
    rx, ry, rz = (sign * scaled(row, f"r{axis}", "rotation_uom") for axis in "xyz")
    px, py, pz = (scaled(row, f"p{axis}", "pivot_uom") for axis in "xyz")
    scale = scaled(row, "scale_difference", "scale_difference_uom")
    tx += px - (1 + scale) * (px - rz * py + ry * pz)
    ty += py - (1 + scale) * (rz * px + py - rx * pz)
    tz += pz - (1 + scale) * (-ry * px + rx * py + pz)
    return [tx, ty, tz, rx, ry, rz, scale]


def published_shifts() -> Iterator[tuple[str, sqlite3.Row, list[float]]]:
    current = """SELECT * FROM helmert_transformation h WHERE auth_name IN ('EPSG', 'ESRI', 'PROJ') AND NOT deprecated AND NOT EXISTS
        (SELECT 1 FROM supersession WHERE (superseded_auth_name, superseded_code) = (h.auth_name, h.code) AND same_source_target_crs
         AND superseded_table_name = 'helmert_transformation' AND replacement_table_name = 'helmert_transformation')
        ORDER BY auth_name, code"""
    for row in rows(current):
        yield "helmert_transformation", row, helmert(row)

    # Longitudes are counted from Greenwich before any shift, so a change of prime meridian has nothing left to do.
    meridians = """SELECT t.* FROM other_transformation t
        JOIN geodetic_crs c ON (c.auth_name, c.code) = (source_crs_auth_name, source_crs_code)
        JOIN geodetic_datum d ON (d.auth_name, d.code) = (datum_auth_name, datum_code)
        WHERE method_code = 9601 AND NOT t.deprecated AND prime_meridian_code != 8901 ORDER BY t.auth_name, t.code"""
    for row in rows(meridians):
        yield "other_transformation", row, [0] * 7


def shifts(entries: Lines) -> None:
    datum = datums_of_systems()
    for table, row, terms in published_shifts():
        source, target = datum[code_of(row, "source_crs_")], datum[code_of(row, "target_crs_")]
        ends = f"{source} {target}"
        if source == target or "IGNF" in ends or (row["auth_name"] == "ESRI" and "ESRI" not in ends):
            continue
        area = extent(table, row)

        # The box around a stretch of sea also holds land, where its shift was never meant to be used.
        is_offshore = area is not None and "- offshore" in area["name"]
        accuracy = UNKNOWN_ACCURACY if is_offshore or row["accuracy"] is None else row["accuracy"]
        for one, other, sign in ((source, target, 1), (target, source, -1)):
            numbers = " ".join(f"{sign * term + 0:.10g}" for term in terms)
            entries["shifts"].append(f"{one}\t{other}\t{accuracy:g}\t{box(area)}\t{numbers}")


def main() -> None:
    osr.UseExceptions()
    gdal.SetConfigOption("OSR_USE_NON_DEPRECATED", "NO")
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    entries: Lines = defaultdict(list)
    entries["versions"] = [f"{key}\t{value}" for key, value in rows("SELECT * FROM metadata WHERE key GLOB 'E[PS]*' ORDER BY key")]
    for part in (systems, datums, shifts):
        part(entries)
    with zipfile.ZipFile(Path(__file__).with_name("catalog.zip"), "w") as archive:
        for name, lines in sorted(entries.items()):
            archive.writestr(zipfile.ZipInfo(name), "".join(f"\n{line}" for line in lines) + "\n", zipfile.ZIP_DEFLATED, 9)


if __name__ == "__main__":
    main()
