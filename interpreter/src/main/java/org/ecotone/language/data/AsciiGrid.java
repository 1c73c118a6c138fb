package org.ecotone.language.data;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ecotone.problem.geometry.Raster;
import org.ecotone.runtime.Failure;

/** Reads an ESRI ASCII grid. */
public final class AsciiGrid {
  /** A grid of this size takes 80 MB. */
  private static final int MAX_CELLS = 10_000_000;

  /** The format's marker for a cell without data, where the header names none. */
  private static final double DEFAULT_NODATA = -9999;

  /**
   * A marker larger than this is the limit of single precision, which programs round differently.
   */
  private static final double HUGE_NODATA = 1e30;

  /**
   * Two such markers are the same if they agree to this share, as they do when written to six
   * digits.
   */
  private static final double NODATA_ROUNDING = 1e-5;

  /** Old programs end a text file with this character. */
  private static final String END_OF_FILE = "\u001A";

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

  private final String name;
  private final Matcher words;
  private final Map<String, Double> header = new HashMap<>();

  /** Whether {@link #words} stands on a word that is still to be read. */
  private boolean more;

  private AsciiGrid(String name, String text) {
    this.name = name;
    words = Pattern.compile("[^\\s\\p{Zs}]+").matcher(text);
    more = words.find();
  }

  public static Raster parse(String name, String text) {
    return new AsciiGrid(name, text).read();
  }

  private Raster read() {
    readHeader();
    double columns = field("ncols");
    double rows = field("nrows");
    double[] cell = {field("cellsize", "dx"), field("cellsize", "dy")};
    if (columns < 1
        || rows < 1
        || columns % 1 != 0
        || rows % 1 != 0
        || !(cell[0] > 0 && cell[1] > 0)) {
      throw fault("its `ncols`, `nrows` and `cellsize` must be positive, and the first two whole");
    } else if (columns * rows > MAX_CELLS) {
      throw Failure.limit(
          null,
          "The grid `" + name + "` has more cells than the limit of " + MAX_CELLS + ".",
          "Crop it, or resample it coarser.");
    }
    double[] origin = {
      lowEdge("xllcorner", "xllcenter", cell[0]), lowEdge("yllcorner", "yllcenter", cell[1])
    };
    double[][] values = readCells((int) rows, (int) columns);
    if (more && !words.group().equals(END_OF_FILE)) {
      throw fault("it has more values than its header says");
    }
    return Raster.of(name, values, origin, cell);
  }

  private void readHeader() {
    while (more && KEYS.contains(key(words.group()))) {
      String key = key(words.group());
      header.put(
          key,
          words.find()
              ? number(words.group()).orElseThrow(() -> fault("its `" + key + "` is no number"))
              : Double.NaN);
      more = words.find();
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

  /** The file starts in the north, and the result in the south. */
  private double[][] readCells(int rows, int columns) {
    double missing = header.getOrDefault("nodata_value", DEFAULT_NODATA);
    double slack = Math.abs(missing) > HUGE_NODATA ? NODATA_ROUNDING * Math.abs(missing) : 0;
    double[][] cells = new double[rows][];
    for (int row = 0; row < rows; row++) {
      double[] values = new double[columns];
      for (int column = 0; column < columns; column++) {
        OptionalDouble value = more ? number(words.group()) : OptionalDouble.empty();
        if (value.isEmpty()) {
          throw fault(
              (more ? "there is no number at" : "it ends before")
                  + " row "
                  + (row + 1)
                  + ", column "
                  + (column + 1));
        }
        values[column] =
            Math.abs(value.getAsDouble() - missing) <= slack ? Double.NaN : value.getAsDouble();
        more = words.find();
      }
      cells[rows - 1 - row] = values;
    }
    return cells;
  }

  private static String key(String word) {
    return word.toLowerCase(Locale.ROOT)
        .replace("centre", "center")
        .replaceFirst("^nodata$", "nodata_value");
  }

  /** A decimal comma is read too: some programs write one, and it can mean nothing else here. */
  private static OptionalDouble number(String word) {
    if (word.equalsIgnoreCase("nan") || word.equalsIgnoreCase("-nan") || word.equals("NA")) {
      return OptionalDouble.of(Double.NaN);
    }
    try {
      return OptionalDouble.of(
          new BigDecimal(word.replace(',', '.').replace('−', '-')).doubleValue());
    } catch (NumberFormatException e) {
      return OptionalDouble.empty();
    }
  }

  private Failure fault(String reason) {
    return Failure.invalid(null, "`" + name + "` is not an ESRI ASCII grid: " + reason + ".", "");
  }
}
