package org.ecotone.language.data.grid;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.ecotone.language.data.DataFile;
import org.ecotone.language.data.crs.CoordinateSystem;
import org.ecotone.problem.geometry.CellValues;
import org.ecotone.problem.geometry.CellWindow;
import org.ecotone.problem.geometry.GridLayout;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Request;

/** Reads an ESRI ASCII grid. Its text is not kept, since it is larger than its cells. */
final class AsciiGrid implements GridFile {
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

  private final DataFile file;
  private final Map<String, Double> header;
  private final GridLayout layout;

  private AsciiGrid(DataFile file) {
    this.file = file;
    header = readHeader(new Words(file.text()));
    double columns = field("ncols");
    double rows = field("nrows");
    double width = field("cellsize", "dx");
    double height = field("cellsize", "dy");
    if (columns < 1 || rows < 1 || columns % 1 != 0 || rows % 1 != 0 || width <= 0 || height <= 0) {
      throw fault("its `ncols`, `nrows` and `cellsize` must be positive, and the first two whole");
    }
    CellValues.requireRoom(
        "The grid `" + file.name() + "`",
        columns,
        rows,
        "Crop it, or save it as a GeoTIFF, of which only the part under the patch is read.");
    layout =
        GridLayout.upright(
            (int) columns,
            (int) rows,
            lowEdge("xllcorner", "xllcenter", width),
            lowEdge("yllcorner", "yllcenter", height),
            width,
            height);
  }

  static AsciiGrid open(DataFile file) {
    return new AsciiGrid(file);
  }

  private Map<String, Double> readHeader(Words words) {
    Map<String, Double> fields = new HashMap<>();
    while (words.hasWord() && KEYS.contains(key(words.word()))) {
      String key = key(words.word());
      words.advance();
      if (words.hasWord() && !words.readNumber()) {
        throw fault("its `" + key + "` is no number");
      }
      fields.put(key, words.hasWord() ? words.number() : Double.NaN);
      words.advance();
    }
    return fields;
  }

  private static String key(String word) {
    String key = word.toLowerCase(Locale.ROOT).replace("centre", "center");
    return key.equals("nodata") ? "nodata_value" : key;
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

  /** From the south, which keeps the header's corner exact. */
  @Override
  public GridLayout layout() {
    return layout;
  }

  @Override
  public boolean startsAtLastRow() {
    return true;
  }

  @Override
  public Optional<CoordinateSystem> system() {
    return Sidecars.projection(file);
  }

  @Override
  public int bands() {
    return 1;
  }

  @Override
  public boolean hasWindows() {
    return false;
  }

  @Override
  public List<String> warnings(int band) {
    return List.of();
  }

  @Override
  public void read(int band, CellWindow window, Sink sink) {
    Words words = new Words(file.text());
    NoData missing = NoData.of(readHeader(words).getOrDefault("nodata_value", DEFAULT_NODATA));
    double[] values = new double[layout.columns()];
    for (int row = 0; row < layout.rows(); row++) {
      Request.check();
      readRow(words, row, values);
      if (row >= window.row() && row < window.end(1)) {
        pass(values, window, row, missing, sink);
      }
    }
    if (words.hasWord()) {
      throw fault("it has more values than its header says");
    }
  }

  private void readRow(Words words, int row, double[] values) {
    for (int column = 0; column < values.length; column++) {
      if (!words.hasWord() || !words.readNumber()) {
        throw fault(
            (words.hasWord() ? "there is no number at" : "it ends before")
                + " row "
                + (row + 1)
                + ", column "
                + (column + 1));
      }
      values[column] = words.number();
      words.advance();
    }
  }

  private static void pass(double[] values, CellWindow window, int row, NoData missing, Sink sink) {
    for (int column = 0; column < window.columns(); column++) {
      double value = values[window.column() + column];
      if (!missing.marks(value)) {
        sink.set(column, row - window.row(), value);
      }
    }
  }

  private Failure fault(String reason) {
    return Failure.invalid(
        null, "`" + file.name() + "` is not an ESRI ASCII grid: " + reason + ".", "");
  }
}
