package org.ecotone.language.data.grid;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.ecotone.problem.geometry.CellValues;
import org.ecotone.problem.geometry.GridLayout;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Request;

/** Reads an ESRI ASCII grid. */
final class AsciiGrid {
  /** The format's marker for a cell without data, where the header names none. */
  private static final double DEFAULT_NODATA = -9999;

  private static final Set<String> KEYS =
      Set.of(
          "ncols",
          "nrows",
          "xllcorner",
          "yllcorner",
          "xllcenter",
          "yllcenter",
          "cellsize",
          "dx",
          "dy",
          "nodata_value");

  /** A grid's cells, with row 0 the first of the file, which is the northern one. */
  record Contents(GridLayout layout, CellValues values) {}

  private final String name;
  private final Words words;
  private final Map<String, Double> header = new HashMap<>();

  private AsciiGrid(String name, String text) {
    this.name = name;
    words = new Words(text);
  }

  static Contents parse(String name, String text) {
    return new AsciiGrid(name, text).read();
  }

  private Contents read() {
    readHeader();
    double columns = field("ncols");
    double rows = field("nrows");
    double width = field("cellsize", "dx");
    double height = field("cellsize", "dy");
    if (columns < 1 || rows < 1 || columns % 1 != 0 || rows % 1 != 0 || width <= 0 || height <= 0) {
      throw fault("its `ncols`, `nrows` and `cellsize` must be positive, and the first two whole");
    }
    CellValues.requireRoom(
        "The grid `" + name + "`",
        columns,
        rows,
        "Crop it, or save it as a GeoTIFF, of which only the part under the patch is read.");
    GridLayout layout =
        GridLayout.upright(
            (int) columns,
            (int) rows,
            lowEdge("xllcorner", "xllcenter", width),
            lowEdge("yllcorner", "yllcenter", height),
            width,
            height);
    CellValues values = readCells(layout.columns(), layout.rows());
    if (words.hasWord()) {
      throw fault("it has more values than its header says");
    }
    return new Contents(layout, values);
  }

  private void readHeader() {
    while (words.hasWord() && KEYS.contains(key(words.word()))) {
      String key = key(words.word());
      words.advance();
      if (words.hasWord() && !words.readNumber()) {
        throw fault("its `" + key + "` is no number");
      }
      header.put(key, words.hasWord() ? words.number() : Double.NaN);
      words.advance();
    }
  }

  /** The first of these keys that has a finite value. */
  private double field(String... keys) {
    return Arrays.stream(keys)
        .map(header::get)
        .filter(value -> value != null && Double.isFinite(value))
        .findFirst()
        .orElseThrow(() -> fault("its header has no `" + keys[0] + "`"));
  }

  private double lowEdge(String corner, String centre, double cell) {
    return field(corner, centre) - (header.containsKey(corner) ? 0 : cell / 2);
  }

  private CellValues readCells(int columns, int rows) {
    NoData missing = NoData.of(header.getOrDefault("nodata_value", DEFAULT_NODATA));
    CellValues.Builder cells = new CellValues.Builder(columns, rows);
    for (int row = 0; row < rows; row++) {
      Request.check();
      readRow(cells, row, columns, missing);
    }
    return cells.build();
  }

  private void readRow(CellValues.Builder cells, int row, int columns, NoData missing) {
    for (int column = 0; column < columns; column++) {
      if (!words.hasWord() || !words.readNumber()) {
        throw fault(
            (words.hasWord() ? "there is no number at" : "it ends before")
                + " row "
                + (row + 1)
                + ", column "
                + (column + 1));
      }
      if (!missing.marks(words.number())) {
        cells.set(column, row, words.number());
      }
      words.advance();
    }
  }

  private static String key(String word) {
    String key = word.toLowerCase(Locale.ROOT).replace("centre", "center");
    return key.equals("nodata") ? "nodata_value" : key;
  }

  private Failure fault(String reason) {
    return Failure.invalid(null, "`" + name + "` is not an ESRI ASCII grid: " + reason + ".", "");
  }
}
