"""Writes the tables of coordinate systems and datums from the EPSG dataset that PROJ installs.

Run it from the repository's root, with pyproj installed: python3 interpreter/tools/epsg_tables.py
"""
import collections
import itertools
import math
import re
import sqlite3
import warnings
from pathlib import Path

import pyproj

OUT = Path("interpreter/src/main/resources/org/ecotone/language/data/crs")
WGS84 = "6326"
KEPT = "proj lat_0 lon_0 lonc lat_1 lat_2 lat_ts k k_0 x_0 y_0 alpha gamma h_0 zone south no_uoff".split()
# Methods that PROJ can write but Ecotone does not compute: Laborde, Guam, Micronesia and Vanua Levu.
REFUSED = {"9813", "9831", "9832", "9833"}
# The Belgian conic turns the map by 29.2985 seconds, which is this far in longitude on its cone.
BELGIAN_TURN = 29.2985 / 3600 / 0.77164219
AXES = {("west", "south"): "wsu", ("south", "west"): "swu"}
COORDINATE_FRAME = {1032, 9607, 9636}
STATIC = {1031, 1032, 1033, 9603, 9606, 9607, 9636, 1061, 1063}
ARC_SECOND = math.pi / 648000

warnings.simplefilter("ignore")
db = sqlite3.connect(f"file:{pyproj.datadir.get_data_dir()}/proj.db?mode=ro", uri=True)
version = db.execute("select value from metadata where key = 'EPSG.VERSION'").fetchone()[0]
header = f"# Derived from the EPSG Geodetic Parameter Dataset {version}, owned by IOGP (https://epsg.org/terms-of-use.html).\n"
factor = {str(c): f for c, f in db.execute("select code, conv_factor from unit_of_measure where auth_name = 'EPSG'")}
datum_of = {str(c): str(d) for c, d in db.execute("select code, datum_code from geodetic_crs where auth_name = 'EPSG'")}


def number(value):
    return f"{value:.15g}"


def key(name):
    return re.sub("[^a-z0-9]", "", re.sub("^d_", "", name.lower().replace("+", "plus")))


def definition(crs):
    """PROJ's parameters less the datum's, or "!" and the name of a method that has none."""
    unit = crs.axis_info[0].unit_conversion_factor
    if crs.is_geographic:
        degrees = round(math.degrees(unit), 12)
        return "proj=longlat" + ("" if degrees == 1 else f" to_degree={number(degrees)}")
    method = crs.coordinate_operation
    try:
        text = None if method.method_code in REFUSED else crs.to_proj4()
    except pyproj.exceptions.CRSError:
        text = None
    if not text:
        return "!" + method.method_name
    words = [w for w in text.replace("+", "").split() if w.split("=")[0] in KEPT]
    words = [w for w in words if not re.fullmatch("(lat_0|lon_0|x_0|y_0)=0|k(_0)?=1", w)]
    if method.method_code in ("1024", "9841"):
        words = ["proj=webmerc"]
    elif method.method_code == "9803":
        words = [f"lon_0={number(float(w[6:]) + BELGIAN_TURN)}" if w.startswith("lon_0") else w for w in words]
    elif "Equal Area (Spherical)" in method.method_name and crs.ellipsoid.inverse_flattening:
        words.append("R_A")
    directions = tuple(axis.direction for axis in crs.axis_info[:2])
    words += [f"axis={AXES[directions]}"] if directions in AXES else []
    return " ".join(words + ([] if unit == 1 else [f"to_meter={number(unit)}"]))


def systems():
    rows = {}
    for code, name, datum in db.execute(
        """select code, name, datum_code from geodetic_crs where auth_name = 'EPSG' and type like 'geographic%'
           union all select p.code, p.name, g.datum_code from projected_crs p join geodetic_crs g
           on g.auth_name = p.geodetic_crs_auth_name and g.code = p.geodetic_crs_code where p.auth_name = 'EPSG'"""
    ):
        rows[int(code)] = [name, str(datum), definition(pyproj.CRS.from_epsg(code))]
    for code, name, horizontal in db.execute("select code, name, horiz_crs_code from compound_crs where auth_name = 'EPSG'"):
        if int(horizontal) in rows:
            rows[int(code)] = [name, rows[int(horizontal)][1], f"={horizontal}"]
    return rows


def helmert(row):
    """Seven parameters in the position vector convention, about the Earth's centre."""
    shift = [row["t" + a] * factor[str(row["translation_uom_code"])] for a in "xyz"]
    if row["rx"] is None:
        return shift
    sign = -1 if int(row["method_code"]) in COORDINATE_FRAME else 1
    r = [sign * row["r" + a] * factor[str(row["rotation_uom_code"])] for a in "xyz"]
    s = row["scale_difference"] * factor[str(row["scale_difference_uom_code"])]
    if row["px"] is not None:
        p = [row["p" + a] * factor[str(row["pivot_uom_code"])] for a in "xyz"]
        turned = [r[1] * p[2] - r[2] * p[1], r[2] * p[0] - r[0] * p[2], r[0] * p[1] - r[1] * p[0]]
        shift = [t - s * q - (1 + s) * w for t, q, w in zip(shift, p, turned)]
    return shift + [angle / ARC_SECOND for angle in r] + [s * 1e6]


def shifts():
    """By datum, its shifts to WGS 84, the most accurate first, each with its area of use."""
    db.row_factory = sqlite3.Row
    rows = db.execute(
        """select h.*, west_lon w, south_lat s, east_lon e, north_lat n from helmert_transformation h
           join usage u on object_table_name = 'helmert_transformation' and object_auth_name = h.auth_name and object_code = h.code
           join extent x on x.auth_name = u.extent_auth_name and x.code = u.extent_code
           where h.auth_name = 'EPSG' and not h.deprecated and not exists (select * from supersession x
           where superseded_table_name = 'helmert_transformation' and superseded_code = h.code
           and replacement_table_name = 'helmert_transformation' and same_source_target_crs) order by h.code desc"""
    ).fetchall()
    db.row_factory = None
    rows = [r for r in rows if int(r["method_code"]) in STATIC]
    source = lambda r: datum_of[str(r["source_crs_code"])]
    target = lambda r: datum_of[str(r["target_crs_code"])]
    area = lambda r: ((r["e"] - r["w"]) % 360 or 360) * (math.sin(math.radians(r["n"])) - math.sin(math.radians(r["s"])))
    rows.sort(key=lambda r: (r["accuracy"] if r["accuracy"] is not None else 1e3, -area(r)))
    best = {source(r): helmert(r) for r in reversed(rows) if target(r) == WGS84}
    found = collections.defaultdict(list)
    for r in rows:
        # Without a direct shift, two are added, which is right to first order.
        if source(r) != WGS84 and (target(r) == WGS84 or (source(r) not in best and target(r) in best)):
            total = map(sum, itertools.zip_longest(helmert(r), best.get(target(r), []) if target(r) != WGS84 else [], fillvalue=0))
            found[source(r)].append(" ".join(f"{v:.10g}" for v in [r["w"], r["s"], r["e"], r["n"], *total]))
    return found


def datums(used):
    published = shifts()
    names = {str(c): n for c, n in db.execute("select code, name from geodetic_datum where auth_name = 'EPSG'")}
    codes = {n: c for c, n in names.items()}
    order = db.execute("select code from geodetic_datum where auth_name = 'EPSG' order by deprecated, code").fetchall()
    for code in [str(c) for c, in order if str(c) in used]:
        crs = pyproj.CRS.from_epsg(used[code])
        meridian = math.degrees(crs.prime_meridian.longitude * crs.prime_meridian.unit_conversion_factor)
        # A datum with another prime meridian is shifted as its namesake on Greenwich is.
        base = codes.get(re.sub(r" \([A-Za-z ]*\)$", "", names[code]), code) if meridian else code
        aliases = db.execute(
            "select alt_name from alias_name where table_name = 'geodetic_datum' and auth_name = 'EPSG' and code = ?", (code,)
        )
        keys = dict.fromkeys(key(n) for n in [names[code]] + [a for a, in aliases])
        ellipsoid = crs.ellipsoid
        yield [code, names[code], number(ellipsoid.semi_major_metre), number(ellipsoid.inverse_flattening),
               number(meridian), base, " ".join(keys), ";".join(published.get(base) or published.get(code, []))]


def write(name, columns, rows):
    lines = ["\t".join(map(str, row)) + "\n" for row in rows]
    (OUT / name).write_text(header + "# " + "\t".join(columns) + "\n" + "".join(lines), encoding="utf-8")


table = systems()
write("systems.tsv", ["code", "name", "datum", "definition"], [[code] + table[code] for code in sorted(table)])
write(
    "datums.tsv",
    ["code", "name", "a", "1/f", "meridian", "datum on Greenwich", "names", "shifts: west south east north, then TOWGS84"],
    datums({row[1]: code for code, row in sorted(table.items(), reverse=True) if not row[2].startswith("=")}),
)
