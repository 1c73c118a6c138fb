"""Writes what PROJ computes for a sample of coordinate systems, for the tests to compare with.

Run it from the repository's root, with pyproj installed: python3 interpreter/tools/crs_references.py
"""
import collections
import math
import warnings
from pathlib import Path

from pyproj import CRS, Transformer
from pyproj.exceptions import CRSError

TABLE = Path("interpreter/src/main/resources/org/ecotone/language/data/crs/systems.tsv")
OUT = Path("interpreter/src/test/resources/org/ecotone/language/data/crs")
COMMON = {2056, 2154, 2193, 2263, 3031, 3035, 3413, 3577, 3857, 5070, 5514, 6933, 25832, 27572, 27700, 28992, 31467, 32633, 32755}
# PROJ before 9.2 computes these on the ellipsoid where EPSG says the sphere, and it leaves out the turn of 31300.
DISPUTED = {3973, 3974, 3975, 9311, 31300}
WITHOUT_CODE = [
    "+proj=sinu +R=6371007.181",
    "+proj=sinu +lon_0=20 +datum=WGS84",
    "+proj=moll +datum=WGS84",
    "+proj=stere +lat_0=40 +lon_0=25 +k=0.999 +x_0=1000 +datum=WGS84",
    "+proj=laea +lat_0=0 +lon_0=20 +datum=WGS84 +units=km",
    "+proj=aea +lat_1=20 +lat_2=-23 +lon_0=25 +datum=WGS84",
    "+proj=lcc +lat_1=33 +lat_2=45 +lat_0=40 +lon_0=10 +R=6370000",
    "+proj=tmerc +lon_0=24 +R=6371000",
    "+proj=omerc +lat_0=-30 +lonc=22 +alpha=-60 +gamma=0 +ellps=intl",
    "+proj=eqc +lat_ts=40 +lat_0=10 +datum=WGS84",
    "+proj=merc +lat_ts=40 +lon_0=10 +datum=WGS84",
]
SHIFTED = [27700, 27572, 2056, 21781, 28992, 31467, 31370, 29903, 5514, 2100, 23030, 3003, 20255, 2393, 30169, 21037, 26917, 4807, 4289]

warnings.simplefilter("ignore")


def degrees(value, factor):
    return math.degrees(value * factor)


def places(crs):
    area = crs.area_of_use
    width = (area.east - area.west) % 360 or 360
    return [(round(area.west + u * width, 3), round(area.south + v * (area.north - area.south), 3)) for u, v in [(0.04, 0.07), (0.9, 0.95)]]


def images(crs, where):
    """Longitude from Greenwich, latitude, x and y of each place, on the system's own datum."""
    base = crs.geodetic_crs
    unit = degrees(1, base.axis_info[0].unit_conversion_factor)
    meridian = degrees(base.prime_meridian.longitude, base.prime_meridian.unit_conversion_factor)
    project = Transformer.from_crs(base, crs, always_xy=True).transform
    return " ".join("%s %s %.7f %.7f" % (lon, lat, *project((lon - meridian) / unit, lat / unit)) for lon, lat in where)


def spellings(crs):
    for version in ["WKT1_GDAL", "WKT1_ESRI", "WKT2_2015_SIMPLIFIED", "WKT2_2019"]:
        try:
            yield crs.to_wkt(version) or ""
        except CRSError:
            pass


seen = collections.Counter()
points, spelt = [], []
for line in TABLE.read_text(encoding="utf-8").splitlines()[2:]:
    code, _, _, definition = line.split("\t")
    if definition[0] in "=!" or "longlat" in definition or int(code) in DISPUTED:
        continue
    method = definition.split()[0]
    form = tuple(word if word.startswith(("proj", "to_meter", "axis")) else word.split("=")[0] for word in definition.split())
    seen.update([method, form])
    common = int(code) in COMMON
    if common or seen[form] <= 2 or seen[method] % (16 if method in ("proj=tmerc", "proj=utm", "proj=lcc") else 1) == 0:
        crs = CRS.from_epsg(code)
        if abs(crs.area_of_use.south) > 90:
            continue
        points.append(f"EPSG:{code}\t{images(crs, places(crs))}")
        if common or seen[method] == 1 or int(code) in (2046, 5513, 3375, 3388):
            spelt += [f"{code}\t{text}" for text in spellings(crs) if text]
for text in WITHOUT_CODE:
    crs = CRS.from_proj4(text)
    points += [f"{name}\t{images(crs, [(18.5, -33.9), (31.2, 41.0)])}" for name in (text, crs.to_wkt("WKT1_GDAL"))]

shifts = []
for code in SHIFTED:
    crs = CRS.from_epsg(code)
    lon, lat = [round(sum(pair) / 2, 2) for pair in zip(*places(crs))]
    move = Transformer.from_crs(4326, crs, always_xy=True, allow_ballpark=False)
    shifts.append("%d\t%s %s %.8f %.8f" % (code, lon, lat, *move.transform(lon, lat)))

for name, rows in [("points.tsv", points), ("spellings.tsv", spelt), ("shifts.tsv", shifts)]:
    (OUT / name).write_text("\n".join(rows) + "\n", encoding="utf-8")
