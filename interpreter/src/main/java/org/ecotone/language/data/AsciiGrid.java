package org.ecotone.language.data;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.ecotone.problem.geometry.Raster;
import org.ecotone.runtime.Failure;

/** Reads an ESRI ASCII grid. */
final class AsciiGrid {
  static final int MAX_CELLS = 10_000_000;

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

  private AsciiGrid() {}

  static Raster parse(String name, String text) {
    Matcher words = Pattern.compile("[^\\s\\p{Zs}]+").matcher(text);
    Map<String, Double> header = new HashMap<>();
    boolean more = words.find();
    while (more && KEYS.contains(key(words.group()))) {
      String key = key(words.group());
      header.put(
          key,
          words.find()
              ? number(words.group())
                  .orElseThrow(() -> fault(name, "its `" + key + "` is no number"))
              : Double.NaN);
      more = words.find();
    }
    ToDoubleFunction<List<String>> field =
        keys ->
            keys.stream()
                .map(header::get)
                .filter(value -> value != null && Double.isFinite(value))
                .findFirst()
                .orElseThrow(() -> fault(name, "its header has no `" + keys.get(0) + "`"));
    double columns = field.applyAsDouble(List.of("ncols"));
    double count = field.applyAsDouble(List.of("nrows"));
    double[] cell = {
      field.applyAsDouble(List.of("cellsize", "dx")), field.applyAsDouble(List.of("cellsize", "dy"))
    };
    if (columns < 1
        || count < 1
        || columns % 1 != 0
        || count % 1 != 0
        || !(cell[0] > 0 && cell[1] > 0)) {
      throw fault(
          name, "its `ncols`, `nrows` and `cellsize` must be positive, and the first two whole");
    } else if (columns * count > MAX_CELLS) {
      throw Failure.limit(
          null,
          "The grid `" + name + "` has more cells than the limit of " + MAX_CELLS + ".",
          "Crop it, or resample it coarser.");
    }
    double[] origin =
        IntStream.range(0, 2)
            .mapToDouble(
                d -> {
                  String axis = d == 0 ? "x" : "y";
                  return field.applyAsDouble(List.of(axis + "llcorner", axis + "llcenter"))
                      - (header.containsKey(axis + "llcorner") ? 0 : cell[d] / 2);
                })
            .toArray();
    double missing = header.getOrDefault("nodata_value", -9999.0);
    double[][] rows = new double[(int) count][];
    for (int row = 0; row < rows.length; row++) {
      double[] values = new double[(int) columns];
      for (int column = 0; column < values.length; column++) {
        OptionalDouble value = more ? number(words.group()) : OptionalDouble.empty();
        if (value.isEmpty()) {
          throw fault(
              name,
              (more ? "there is no number at" : "it ends before")
                  + " row "
                  + (row + 1)
                  + ", column "
                  + (column + 1));
        }
        // Single precision may round the marker differently in the header and in the cells.
        values[column] =
            Math.abs(value.getAsDouble() - missing)
                    <= (Math.abs(missing) > 1e30 ? 1e-5 * Math.abs(missing) : 0)
                ? Double.NaN
                : value.getAsDouble();
        more = words.find();
      }
      rows[rows.length - 1 - row] = values;
    }
    if (more && !words.group().equals("\u001A")) {
      throw fault(name, "it has more values than its header says");
    }
    return Raster.of(name, rows, origin, cell);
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

  private static Failure fault(String name, String reason) {
    return Failure.invalid(null, "`" + name + "` is not an ESRI ASCII grid: " + reason + ".", "");
  }
}
