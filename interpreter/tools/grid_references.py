"""Writes small grids with GDAL, and where PROJ puts them, for the tests to read.

Run it from the repository's root, with GDAL installed: python3 interpreter/tools/grid_references.py
"""
import shutil
from pathlib import Path

import numpy as np
from osgeo import gdal, osr

gdal.UseExceptions()
OUT = Path("interpreter/src/test/resources/org/ecotone/language/data/grid")
PLACE = (500_000, 10, 0, 4_000_000, 0, -20)
TILES = "TILED=YES BLOCKXSIZE=16 BLOCKYSIZE=16"

# A name, a type, and GDAL's options. A cell is code % modulus * step + base, as in GeoTiffTest.
STORES = [
    ("byte", "Byte", 251, 1, 0, "BLOCKYSIZE=4"),
    ("bit", "Byte", 2, 1, 0, "NBITS=1 COMPRESS=PACKBITS"),
    ("nibble", "Byte", 16, 1, 0, "NBITS=4 " + TILES),
    ("twelve-bits", "UInt16", 4093, 1, 0, "NBITS=12 ENDIANNESS=BIG"),
    ("byte-lzw", "Byte", 251, 1, 0, "COMPRESS=LZW PREDICTOR=2 " + TILES),
    ("short-big", "Int16", 60_013, 1, -30_000, "COMPRESS=LZW PREDICTOR=2 ENDIANNESS=BIG"),
    ("word-planes", "UInt16", 65_521, 1, 0, "COMPRESS=DEFLATE PREDICTOR=2 INTERLEAVE=BAND " + TILES),
    ("int", "Int32", 11, 300_000_007, -2_000_000_000, "COMPRESS=DEFLATE PREDICTOR=2 BIGTIFF=YES"),
    ("unsigned", "UInt32", 11, 400_000_009, 0, "COMPRESS=DEFLATE BIGTIFF=YES ENDIANNESS=BIG"),
    ("long", "Int64", 11, 10**14 + 1, -5 * 10**14, "COMPRESS=DEFLATE PREDICTOR=2"),
    ("half", "Float32", 1021, 0.125, -60, "NBITS=16 COMPRESS=DEFLATE"),
    ("float", "Float32", 1021, 0.125, -60, "COMPRESS=LZW PREDICTOR=3 " + TILES),
    ("float-differences", "Float32", 11, 0.125, -1, "COMPRESS=DEFLATE PREDICTOR=2 BLOCKYSIZE=8"),
    ("double", "Float64", 11, 0.1, -0.3, "COMPRESS=DEFLATE PREDICTOR=3 INTERLEAVE=BAND"),
    ("double-noise", "Float64", 65_521, 0.1, 0, "COMPRESS=LZW BLOCKYSIZE=21"),
    ("runs", "Byte", 1, 1, 7, "COMPRESS=LZW"),
    ("packbits", "Int16", 3, 1, 0, "COMPRESS=PACKBITS " + TILES),
]

# A system, a longitude and a latitude within it, and GDAL's options.
SYSTEMS = [
    ("EPSG:2263", -74, 41, ""),
    ("EPSG:2263", -74, 41, "GEOTIFF_KEYS_FLAVOR=ESRI_PE"),
    ("EPSG:3857", 10, 50, "GEOTIFF_KEYS_FLAVOR=ESRI_PE"),
    ("EPSG:4258", 10, 50, "GEOTIFF_VERSION=1.1"),
    ("EPSG:5972", 10, 60, ""),
    ("ESRI:54009", 30, -20, ""),
    ("ESRI:102003", -100, 40, ""),
    ("+proj=sinu +R=6371007.181", 30, -20, ""),
    ("+proj=longlat +ellps=intl +towgs84=-87,-98,-121", 10, 50, ""),
    ("+proj=utm +zone=33 +south +ellps=GRS80", 14, -10, ""),
    ("+proj=utm +zone=33 +ellps=bessel +towgs84=598,73,418,0.2,0.04,-2.4,6.7 +units=ft", 14, 50, ""),
    ("+proj=lcc +lat_1=33 +lat_2=45 +lat_0=30 +lon_0=-96 +x_0=1000 +datum=WGS84 +units=us-ft", -90, 40, ""),
    ("+proj=lcc +lat_1=46.8 +lat_0=46.8 +k_0=0.9998 +ellps=clrk80ign +pm=paris +towgs84=-168,-60,320", 4, 46, ""),
    ("+proj=stere +lat_0=-90 +lat_ts=-71 +lon_0=10 +datum=WGS84", 50, -75, ""),
    ("+proj=stere +lat_0=90 +k=0.99 +lon_0=10 +datum=WGS84", 50, 75, ""),
    ("+proj=stere +lat_0=40 +k=0.99 +lon_0=10 +datum=WGS84", 12, 42, ""),
    ("+proj=sterea +lat_0=40 +k=0.99 +lon_0=10 +datum=WGS84", 12, 42, ""),
    ("+proj=omerc +lat_0=4 +lonc=115 +alpha=53 +gamma=52 +k=0.999 +x_0=70 +datum=WGS84", 116, 5, ""),
    ("+proj=omerc +no_uoff +lat_0=4 +lonc=115 +alpha=53 +gamma=52 +datum=WGS84", 116, 5, ""),
    ("+proj=somerc +lat_0=46 +lon_0=7 +x_0=5 +datum=WGS84", 8, 47, ""),
    ("+proj=merc +lat_ts=20 +datum=WGS84", 8, 47, ""),
    ("+proj=merc +k=0.99 +lon_0=3 +datum=WGS84", 8, 47, ""),
    ("+proj=eqc +lat_ts=20 +datum=WGS84", 8, 47, ""),
    ("+proj=cea +lat_ts=30 +datum=WGS84", 8, 47, ""),
    ("+proj=laea +lat_0=52 +lon_0=11 +datum=WGS84 +units=km", 8, 47, ""),
    ("+proj=cass +lat_0=46 +lon_0=7 +datum=WGS84 +to_meter=0.7", 8, 47, ""),
    ("+proj=poly +lat_0=46 +lon_0=7 +datum=WGS84", 8, 47, ""),
    ("+proj=tmerc +axis=wsu +lon_0=21 +datum=WGS84", 22, -30, ""),
    ("+proj=eqearth +lon_0=3 +datum=WGS84", 8, 47, ""),
]


def system(text):
    known = osr.SpatialReference()
    known.SetFromUserInput(text)
    known.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return known


def write(name, bands, kind="Byte", options="", place=PLACE, crs="EPSG:32633", change=None):
    bands = np.array(bands, ndmin=3)
    count, rows, columns = bands.shape
    grid = gdal.GetDriverByName("GTiff").Create(
        str(OUT / f"{name}.tif"), columns, rows, count, gdal.GetDataTypeByName(kind), options.split())
    if place:
        grid.SetGeoTransform(place)
    if crs:
        grid.SetSpatialRef(system(crs))
    if change:
        change(grid)
    for band in range(count):
        grid.GetRasterBand(band + 1).WriteArray(bands[band])


def stores():
    band, row, column = np.mgrid[0:2, 0:21, 0:37]
    code = 7919 * column * column + 104_729 * row + 31 * row * column + 13 * band
    for name, kind, modulus, step, base, options in STORES:
        write(name, code % modulus * step + base, kind, options)
    (OUT / "stores.tsv").write_text("".join(f"{s[0]}\t{s[2]}\t{s[3]}\t{s[4]}\n" for s in STORES))


def systems():
    lines = []
    for number, (text, longitude, latitude, options) in enumerate(SYSTEMS):
        there = osr.CoordinateTransformation(system("EPSG:4326"), system(text))
        x, y, _ = there.TransformPoint(longitude, latitude)
        write(f"system-{number}", [[1]], options=options, place=(x, 1e-3, 0, y, 0, -1e-3), crs=text)
        lines.append(f"system-{number}\t{longitude}\t{latitude}\t{text}\n")
    (OUT / "systems.tsv").write_text("".join(lines))


def meanings():
    """Each holds 1 to 6, from the north-west, unless it says otherwise."""
    six = np.array([[1, 2, 3], [4, 5, 6]])
    shown = 255 * (six != 5)

    def mask(grid):
        grid.CreateMaskBand(gdal.GMF_PER_DATASET)
        grid.GetRasterBand(1).GetMaskBand().WriteArray(shown)

    def scale(grid):
        grid.GetRasterBand(2).SetScale(0.5)
        grid.GetRasterBand(2).SetOffset(-10)
        marker(5)(grid)

    def marker(value):
        return lambda grid: grid.GetRasterBand(1).SetNoDataValue(value)

    for inside in ("YES", "NO"):
        gdal.SetConfigOption("GDAL_TIFF_INTERNAL_MASK", inside)
        write("mask-inside" if inside == "YES" else "mask-beside", six, change=mask)
    write("alpha", [six, shown], options="ALPHA=YES")
    write("four-bands", [six, six, six, shown])
    write("rounded-marker", np.where(six == 5, -9999.9, six), "Float32", change=marker(-9999.9))
    write("lowest-marker", np.where(six == 5, float(np.finfo("float32").min), six), "Float32", change=marker(-3.40282e38))
    write("baseline", six, options="PROFILE=BASELINE")
    marker(5)(gdal.Open(str(OUT / "baseline.tif")))
    write("scaled", [six, six], change=scale)
    write("signed-byte", six + 250, options="PIXELTYPE=SIGNEDBYTE")
    write("south-up", six[::-1], place=(500_000, 10, 0, 3_999_960, 0, 20))
    write("westward", six[:, ::-1], place=(500_030, -10, 0, 4_000_000, 0, -20))
    write("transposed", six.T, place=(500_000, 0, 10, 4_000_000, -20, 0),
          change=lambda grid: grid.SetMetadataItem("AREA_OR_POINT", "Point"))
    write("world", six, options="PROFILE=BASELINE TFW=YES", crs=None)
    (OUT / "world.tif.aux.xml").unlink(missing_ok=True)
    write("sparse", np.pad(six, ((0, 30), (0, 30)), constant_values=5), options="SPARSE_OK=YES " + TILES,
          change=marker(5))
    gdal.Translate(str(OUT / "cloud.tif"), str(OUT / "byte.tif"), format="COG",
                   creationOptions=["OVERVIEW_COUNT=2", "BLOCKSIZE=128"])
    write("zstd", six, options="COMPRESS=ZSTD")
    write("complex", six, "CInt16")
    write("nowhere", six, place=None, crs=None)
    write("robinson", six, crs="+proj=robin +datum=WGS84")


shutil.rmtree(OUT, ignore_errors=True)
OUT.mkdir(parents=True)
stores()
systems()
meanings()
