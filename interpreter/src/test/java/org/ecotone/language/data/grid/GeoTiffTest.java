package org.ecotone.language.data.grid;

import static org.ecotone.language.data.grid.GridFiles.SAMPLES;
import static org.ecotone.language.data.grid.GridFiles.point;
import static org.ecotone.language.data.grid.GridFiles.read;
import static org.ecotone.language.data.grid.GridFiles.sample;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.ecotone.language.data.DataFile;
import org.ecotone.language.data.crs.Footprint;
import org.ecotone.language.data.crs.Frame;
import org.ecotone.problem.geometry.CellWindow;
import org.ecotone.problem.geometry.Raster;
import org.ecotone.runtime.Failure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

/** Files that GDAL wrote, from numbers that are known. */
class GeoTiffTest {
  private static final String TABLES = "/org/ecotone/language/data/grid/";
  private static final int COLUMNS = 37;
  private static final int ROWS = 21;

  private static GeoTiff open(String name) {
    return GeoTiff.open(DataFile.of(sample(name)));
  }

  private static double cell(Raster grid, int column, int row) {
    return grid.valueIfAny(point(500_005 + 10 * column, 3_999_990 - 20 * row));
  }

  @ParameterizedTest
  @CsvFileSource(resources = TABLES + "stores.tsv", delimiter = '\t')
  @CsvSource("cloud, 251, 1, 0")
  void everyWindowOfEveryStoreHasItsNumbers(String name, int modulus, double step, double base) {
    GeoTiff file = open(name);
    Random random = new Random(1);
    for (int trial = 0; trial < 12; trial++) {
      int band = trial % 2;
      int left = trial < 2 ? 0 : random.nextInt(COLUMNS);
      int top = trial < 2 ? 0 : random.nextInt(ROWS);
      int columns = trial < 2 ? COLUMNS : 1 + random.nextInt(COLUMNS - left);
      int rows = trial < 2 ? ROWS : 1 + random.nextInt(ROWS - top);
      double[] expected = new double[columns * rows];
      for (int i = 0; i < expected.length; i++) {
        int c = left + i % columns;
        int r = top + i / columns;
        expected[i] = (7919 * c * c + 104_729 * r + 31 * r * c + 13 * band) % modulus * step + base;
      }
      double[] found = new double[expected.length];
      Arrays.fill(found, Double.NaN);
      file.read(
          band,
          new CellWindow(left, top, columns, rows),
          (column, row, value) -> found[row * columns + column] = value);
      assertArrayEquals(expected, found);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "mask-inside, 1, 1 2 3 4 NaN 6",
    "mask-beside, 1, 1 2 3 4 NaN 6",
    "alpha, 1, 1 2 3 4 NaN 6",
    "four-bands, 1, 1 2 3 4 5 6",
    "rounded-marker, 1, 1 2 3 4 NaN 6",
    "lowest-marker, 1, 1 2 3 4 NaN 6",
    "baseline, 1, 1 2 3 4 NaN 6",
    "sparse, 1, 1 2 3 4 NaN 6",
    "scaled, 1, 1 2 3 4 NaN 6",
    "scaled, 2, -9.5 -9 -8.5 -8 NaN -7",
    "signed-byte, 1, -5 -4 -3 -2 -1 -1",
    "south-up, 1, 1 2 3 4 5 6",
    "westward, 1, 1 2 3 4 5 6",
    "transposed, 1, 1 2 3 4 5 6",
    "world, 1, 1 2 3 4 5 6"
  })
  void cellsHaveTheMeaningAndPlaceThatGdalGivesThem(String name, int band, String values) {
    Raster grid = read(sample(name), band);
    assertArrayEquals(
        Arrays.stream(values.split(" ")).mapToDouble(Double::parseDouble).toArray(),
        IntStream.range(0, 6).mapToDouble(i -> cell(grid, i % 3, i / 3)).toArray());
    assertEquals(500_000, grid.bounds().low().get(0));
    assertEquals(4_000_000, grid.bounds().high().get(1));
    assertEquals(Double.NaN, cell(grid, 20, 20));
  }

  @Test
  void aScaleOrADoubtfulTransparencyIsPointedOut() {
    assertEquals(List.of(), open("scaled").warnings(0));
    assertTrue(open("scaled").warnings(1).get(0).contains("scale of 0.5 and an offset of -10"));
    assertTrue(open("four-bands").warnings(0).get(0).contains("transparency"));
    assertEquals(Optional.empty(), open("world").system());
  }

  /** Each file's corner is where PROJ puts that longitude and latitude. */
  @ParameterizedTest
  @CsvFileSource(resources = TABLES + "systems.tsv", delimiter = '\t')
  void theKeysGiveTheSystem(String name, double longitude, double latitude, String system) {
    Footprint file = Grids.footprint(DataFile.of(sample(name)));
    Frame frame = Frame.of(List.of(file));
    assertArrayEquals(
        frame.fromDegrees().orElseThrow().toFrame(longitude, latitude),
        frame.transform(file).toFrame(file.bounds().low().get(0), file.bounds().high().get(1)),
        system.matches("EPSG:2263|ESRI:102003") ? 3 : 0.02,
        system);
  }

  @ParameterizedTest
  @CsvSource({
    "zstd, is compressed with ZSTD",
    "complex, holds complex numbers",
    "nowhere, does not say where it lies",
    "robinson, uses the projection `Robinson`"
  })
  void whatCannotBeReadIsNamed(String name, String words) {
    String message = assertThrows(Failure.class, () -> read(sample(name))).sentence();
    assertTrue(message.contains(words) && message.contains(name + ".tif"), message);
  }

  @Test
  void aFileThatIsCutOffAnywhereSaysSo(@TempDir Path folder) throws IOException {
    byte[] whole = Files.readAllBytes(SAMPLES.resolve("float.tif"));
    for (int length = 1; length < whole.length; length += 1 + length / 20) {
      Path file = Files.write(folder.resolve("g.tif"), Arrays.copyOf(whole, length));
      String message = assertThrows(Failure.class, () -> read(file)).sentence();
      assertTrue(message.contains("is cut off"), length + ": " + message);
    }
  }

  @Test
  void deflatedNumbersAreCheckedAgainstTheirSum(@TempDir Path folder) throws IOException {
    byte[] bytes = Files.readAllBytes(sample("int"));
    bytes[bytes.length - 1]++;
    Path file = Files.write(folder.resolve("g.tif"), bytes);
    assertEquals(
        "`g.tif` is damaged: its strip 1 cannot be unpacked.",
        assertThrows(Failure.class, () -> read(file)).sentence());
  }
}
