"""Checks that GDAL reads Ecotone's grids back with the right place and values.

Usage: python3 .ci/grids.py LAUNCHER. GDAL writes the inputs, and it and Shapely give the expected values.
"""
import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np
import shapely.geometry
from osgeo import gdal, osr

gdal.UseExceptions()
LAUNCHER = Path(sys.argv.pop(1)).absolute()
UTM = "EPSG:32633"
CORNER = (640000, 100, 0, 5773000, 0, -100)
FIELD = [(17.050, 52.070), (17.085, 52.066), (17.072, 52.076), (17.091, 52.085), (17.055, 52.083), (17.050, 52.070)]


def system(name):
    reference = osr.SpatialReference()
    reference.SetFromUserInput(name)
    reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return reference


def projected(ring, source, target):
    """The polygon whose edges are straight in the first system, in the second."""
    dense = [point for a, b in zip(ring, ring[1:]) for point in np.linspace(a, b, 400, endpoint=False).tolist()]
    moved = osr.CoordinateTransformation(system(source), system(target)).TransformPoints(dense)
    return shapely.geometry.Polygon([point[:2] for point in moved])


def classes(rows=30, columns=40):
    return np.random.RandomState(1).randint(1, 6, (rows, columns)).astype(float)


class Grid:
    """A file as GDAL reads it, with NaN for NODATA."""

    def __init__(self, path):
        data = gdal.OpenEx(str(path), open_options=["DATATYPE=Float64"] if path.suffix == ".asc" else [])
        bands = [data.GetRasterBand(n + 1) for n in range(data.RasterCount)]
        self.place = data.GetGeoTransform()
        self.system = data.GetSpatialRef()
        self.names = [band.GetDescription() for band in bands]
        self.bands = [np.where(band.GetMaskBand().ReadAsArray(), band.ReadAsArray(), np.nan) for band in bands]
        self.values = self.bands[0]

    def cell(self, row, column):
        corners = [(column, row), (column + 1, row), (column + 1, row + 1), (column, row + 1)]
        return shapely.geometry.Polygon([gdal.ApplyGeoTransform(self.place, *corner) for corner in corners])

    def map(self, value, patch):
        """A function of the patch's part of each cell."""
        parts = [patch.intersection(self.cell(*index)) for index in np.ndindex(self.values.shape)]
        least = 1e-6 * self.cell(0, 0).area
        return np.reshape([value(part) if part.area > least else np.nan for part in parts], self.values.shape)


class Grids(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def grid(self, name, values, place, crs):
        data = gdal.GetDriverByName("GTiff").Create(str(self.folder / name), *values.shape[::-1], 1, gdal.GDT_Float64)
        data.SetGeoTransform(place)
        if crs:
            data.SetSpatialRef(system(crs))
        data.GetRasterBand(1).SetNoDataValue(-1)
        data.GetRasterBand(1).WriteArray(np.nan_to_num(values, nan=-1))

    def outline(self, name, ring, crs=None):
        named = {"crs": {"type": "name", "properties": {"name": crs}}} if crs else {}
        (self.folder / name).write_text(json.dumps({"type": "Polygon", "coordinates": [ring], **named}))

    def plot(self, model, expression, options="", kinds=("tif", "asc")):
        plots = "".join(f'\nplot {expression} to "out.{kind}" {options}' for kind in kinds)
        (self.folder / "model.eco").write_text(model + plots)
        run = subprocess.run([LAUNCHER, "run", "model.eco"], cwd=self.folder, capture_output=True, text=True, timeout=120)
        self.assertEqual(run.returncode, 0, run.stderr)
        return [Grid(self.folder / f"out.{kind}") for kind in kinds]

    def assert_system(self, grid, crs):
        """By where its corners lie on the Earth, since one system has many spellings."""
        grid.system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
        corners = list(grid.cell(0, 0).exterior.coords)
        found, expected = (osr.CoordinateTransformation(source, system("EPSG:4326")).TransformPoints(corners)
                           for source in (grid.system, system(crs)))
        np.testing.assert_allclose(np.array(found)[:, :2], np.array(expected)[:, :2], rtol=0, atol=1e-8)

    def test_a_grid_comes_back_as_it_went_in(self):
        values = classes()
        values[3:9, 5:7] = values[:, 0] = np.nan
        values[20, 20:23] = -9999, 1.25e-30, 3e12
        for crs, place in [
            (UTM, CORNER),
            ("EPSG:27700", (400000, 25, 0, 300000, 0, -50)),
            ("EPSG:2263", (990000, 100, 0, 200000, 0, -100)),
            ("EPSG:3035", (4321000, 100, 0, 3210000, 0, -100)),
            ("EPSG:3857", (1113000, 100, 0, 8400000, 0, -100)),
            ("EPSG:3031", (-2000, 100, 0, 1500, 0, -100)),
            ("EPSG:4326", (-71, 1 / 120, 0, -33, 0, -1 / 120)),
            ("EPSG:4326", (179, 0.05, 0, -16, 0, -0.05)),
            ("EPSG:4269", (-100, 0.01, 0, 40, 0, -0.01)),
            ("+proj=aea +lat_0=40 +lon_0=11 +lat_1=42 +lat_2=47 +datum=WGS84", (5000, 30, 0, 500000, 0, -30)),
            ("+proj=tmerc +lon_0=12 +x_0=70000 +ellps=intl +towgs84=-87,-98,-121", (60000, 30, 0, 5e6, 0, -30)),
            (UTM, (640000, 80, 60, 5773000, 60, -80)),
        ]:
            with self.subTest(crs=crs, place=place):
                self.grid("in.tif", values, place, crs)
                kinds = ("tif",) if place[2] else ("tif", "asc")
                for grid in self.plot('let q = raster("in.tif"); patch land = cells(q)', "q", kinds=kinds):
                    np.testing.assert_allclose(grid.place, place, rtol=1e-12, atol=1e-9)
                    np.testing.assert_array_equal(grid.values, values)
                    self.assert_system(grid, crs)

    def test_cells_that_an_outline_in_degrees_cuts(self):
        self.grid("in.tif", classes(), CORNER, UTM)
        self.outline("field.geojson", FIELD)
        field = projected(FIELD, "EPSG:4326", UTM)
        model = 'let q = raster("in.tif"); patch field = outline("field.geojson")'
        for grid in self.plot(model, "x - 2*y"):
            self.assertEqual(grid.place, CORNER)
            expected = grid.map(lambda part: part.centroid.x - 2 * part.centroid.y, field)
            # The outline's edges are curved in UTM, and are followed by chords to a few centimetres.
            np.testing.assert_allclose(grid.values, expected, rtol=0, atol=0.05)

    def test_larger_cells_hold_means_by_area(self):
        self.grid("in.tif", classes(), CORNER, UTM)
        self.outline("field.geojson", FIELD)
        source = Grid(self.folder / "in.tif")
        cells = [(source.cell(*index), value) for index, value in np.ndenumerate(source.values)]
        model = 'let q = raster("in.tif"); patch field = outline("field.geojson")'
        for grid in self.plot(model, "q", "{ cell = 450 }"):
            self.assert_system(grid, UTM)
            self.assertEqual((grid.place[0] % 450, grid.place[1], grid.place[3] % 450, grid.place[5]), (0, 450, 0, -450))
            expected = grid.map(lambda part: sum(part.intersection(cell).area * q for cell, q in cells) / part.area,
                                projected(FIELD, "EPSG:4326", UTM))
            np.testing.assert_allclose(grid.values, expected, rtol=1e-4)

    def test_a_grid_in_degrees_keeps_its_cells_in_a_projected_frame(self):
        place = (17.04, 0.002, 0, 52.095, 0, -0.001)
        ring = [(640500, 5770900), (643300, 5770700), (642000, 5772600), (640500, 5770900)]
        self.grid("in.tif", classes(), place, "EPSG:4326")
        self.outline("field.geojson", ring, UTM)
        for grid in self.plot('let q = raster("in.tif"); patch field = outline("field.geojson")', "q"):
            self.assert_system(grid, "EPSG:4326")
            np.testing.assert_allclose(grid.place, place, rtol=1e-12)
            np.testing.assert_array_equal(grid.values, classes() * grid.map(lambda _: 1, projected(ring, UTM, "EPSG:4326")))

    def test_a_grid_without_a_system_gets_the_frames(self):
        self.grid("in.tif", classes(), CORNER, None)
        self.outline("field.geojson", [(640500, 5770900), (643300, 5770700), (642000, 5772600), (640500, 5770900)], UTM)
        for grid in self.plot('let q = raster("in.tif"); patch field = outline("field.geojson")', "q"):
            self.assert_system(grid, UTM)

    def test_outlines_in_degrees_give_a_grid_in_degrees_with_means_on_the_ground(self):
        ring = [(-10, 40), (10, 40), (10, 70), (-10, 70), (-10, 40)]
        self.outline("sea.geojson", ring)
        self.outline("north.geojson", [(-20, 63), (20, 63), (20, 80), (-20, 80), (-20, 63)])
        model = 'patch sea = outline("sea.geojson"); zone north = outline("north.geojson")'
        height = osr.CoordinateTransformation(system("EPSG:4326"), system("+proj=cea +datum=WGS84"))
        low, edge, high = (height.TransformPoint(0, latitude)[1] for latitude in (60, 63, 65))
        for grid in self.plot(model, "north", f"{{ cell = {5 * 111195} }}"):
            self.assert_system(grid, "EPSG:4326")
            np.testing.assert_allclose(grid.place, (-10, 5, 0, 70, 0, -5))
            np.testing.assert_allclose(grid.values.T, [[1, (high - edge) / (high - low), 0, 0, 0, 0]] * 4, atol=1e-6)

    def test_a_grid_goes_once_round_a_pole(self):
        ring = [(-180, -72.5), (180, -72.5), (180, -90), (-180, -90), (-180, -72.5)]
        self.outline("cap.geojson", ring)
        self.outline("coast.geojson", [(-180, -70), (180, -70), (180, -73), (-180, -73), (-180, -70)])
        model = 'patch cap = outline("cap.geojson"); zone coast = outline("coast.geojson")'
        height = osr.CoordinateTransformation(system("EPSG:4326"), system("+proj=cea +datum=WGS84"))
        low, edge, high = (height.TransformPoint(0, latitude)[1] for latitude in (-74, -73, -72.5))
        for grid in self.plot(model, "coast", f"{{ cell = {2 * 111195} }}"):
            self.assertEqual((grid.place[:2], grid.values.shape[1]), ((-180, 2), 180))
            self.assertEqual(grid.place[3] + grid.place[5] * len(grid.values), -90)
            self.assertTrue(np.isnan(grid.values[:-9]).all())
            np.testing.assert_allclose(grid.values[-9:].T, [[(high - edge) / (high - low)] + [0] * 8] * 180, atol=1e-3)

    def test_a_density_has_a_named_band_for_each_value(self):
        self.grid("in.tif", np.ones((30, 40)), CORNER, UTM)
        model = """param g = 1
            patch pond = shift(disk(1000), 642030, 5771480)
            species u { diffusion 250000*raster("in.tif"); growth g; boundary absorbing }"""
        [grid] = self.plot(model, 'u as "λ < 1 & more" for g in [1, 3]', kinds=("tif",))
        self.assertEqual((grid.place, grid.names), (CORNER, ["λ < 1 & more, g = 1", "λ < 1 & more, g = 3"]))

        def density(part):
            """The mean of 1 − r²/R², from the polygon's polar moment."""
            x, y = (np.array(part.exterior.coords) - (642030, 5771480)).T / 1000
            cross = x[:-1] * y[1:] - x[1:] * y[:-1]
            squares = sum(v[:-1]**2 + v[:-1] * v[1:] + v[1:]**2 for v in (x, y))
            return 1 - (cross * squares).sum() / (6 * cross.sum())

        expected = grid.map(density, shapely.geometry.Point(642030, 5771480).buffer(1000, 2000))
        np.testing.assert_allclose(grid.bands, [expected, 3 * expected], rtol=0, atol=1e-5)

    def test_a_model_without_maps_gives_its_own_coordinates(self):
        for grid in self.plot("patch plot = shift(rectangle(4, 3), -1, 2)", "x*y^2", "{ cell = 0.5 }"):
            self.assertEqual((grid.place, grid.system), ((-1, 0.5, 0, 5, 0, -0.5), None))
            expected = np.outer(np.arange(4.75, 2, -0.5)**2 + 0.25 / 12, np.arange(-0.75, 3, 0.5))
            np.testing.assert_allclose(grid.values, expected, rtol=1e-9)


unittest.main()
