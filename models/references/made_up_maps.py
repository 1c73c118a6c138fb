"""Write the made-up land cover and reserve outline of `landscapes/restoration` again. It needs GDAL's Python bindings.

    python3 models/references/made_up_maps.py

They describe no real place. The cover is smoothed noise with a village and a road drawn on it.
"""

import numpy as np
from osgeo import gdal, ogr, osr
from scipy.ndimage import gaussian_filter

from methods.elements import Array
from reference import MODELS

FOLDER = MODELS / "landscapes"
NOTE = "Made up for Ecotone's example. It describes no real place."
ROWS, COLUMNS, CELL = 100, 120, 30
WEST, NORTH, EPSG = 500_000, 5_603_000, 32633
BUILT, FOREST, GRASS, CROPS = 21, 41, 71, 82

# Metres east and north of the grid's south-western corner, clockwise.
CORNERS = [(260, 820), (190, 1730), (640, 2560), (1490, 2790), (2180, 2480), (2930, 2710), (3410, 2050), (3270, 1010),
           (2560, 310), (1710, 520), (880, 230)]  # fmt: skip


def cover() -> Array:
    north, east = (np.mgrid[:ROWS, :COLUMNS] + 0.5) * CELL
    north = ROWS * CELL - north

    def hill(x: float, y: float, width: float) -> Array:
        return np.asarray(np.exp(-((east - x) ** 2 + (north - y) ** 2) / width**2))

    # NumPy keeps the stream of RandomState the same in every version.
    noise = gaussian_filter(np.random.RandomState(7).standard_normal((ROWS, COLUMNS)), 2.5)
    wild = noise / noise.std() + 2.2 * hill(1100, 1650, 750) + 1.9 * hill(2650, 1550, 600)
    classes = np.select([wild > 1, wild > 0], [FOREST, GRASS], CROPS)
    road = abs(east - 1950 - 160 * np.sin(north / 520)) < CELL
    classes[road | (hill(2050, 750, 260) + 0.15 * noise / noise.std() > 0.5)] = BUILT
    return classes


def write_cover(system: osr.SpatialReference) -> None:
    options = ["COMPRESS=DEFLATE", f"BLOCKYSIZE={ROWS}"]
    path = str(FOLDER / "made-up-cover.tif")
    grid = gdal.GetDriverByName("GTiff").Create(path, COLUMNS, ROWS, 1, gdal.GDT_Byte, options)
    grid.SetGeoTransform([WEST, CELL, 0, NORTH, 0, -CELL])
    grid.SetSpatialRef(system)
    grid.SetMetadataItem("TIFFTAG_IMAGEDESCRIPTION", NOTE)
    grid.GetRasterBand(1).WriteArray(cover())


def write_reserve(system: osr.SpatialReference) -> None:
    source = ogr.GetDriverByName("ESRI Shapefile").CreateDataSource(str(FOLDER / "made-up-reserve.shp"))
    # A fixed date keeps the bytes the same from run to run.
    layer = source.CreateLayer("made-up-reserve", system, ogr.wkbPolygon, ["DBF_DATE_LAST_UPDATE=2000-01-01"])
    fields = {"name": "Made-up Reserve", "note": NOTE}
    for field in fields:
        layer.CreateField(ogr.FieldDefn(field, ogr.OFTString))
    feature = ogr.Feature(layer.GetLayerDefn())
    for field, text in fields.items():
        feature.SetField(field, text)
    ring = ", ".join(f"{WEST + x} {NORTH - ROWS * CELL + y}" for x, y in [*CORNERS, CORNERS[0]])
    feature.SetGeometry(ogr.CreateGeometryFromWkt(f"POLYGON (({ring}))"))
    layer.CreateFeature(feature)


def main() -> None:
    gdal.UseExceptions()
    for old in FOLDER.glob("made-up-*"):
        old.unlink()
    system = osr.SpatialReference()
    system.ImportFromEPSG(EPSG)
    write_cover(system)
    write_reserve(system)


if __name__ == "__main__":
    main()
