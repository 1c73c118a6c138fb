package org.ecotone.language.data;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ecotone.language.eval.Value;
import org.ecotone.runtime.Failure;

/** A table of text cells under a header. A column becomes numbers when it is asked for. */
final class CsvTable {
  /** About the size of a short string with its place in a list. */
  private static final long CELL_BYTES = 56;

  private static final Set<String> MISSING = Set.of("", "na", "n/a", "nan", "null", "#n/a");

  /** The cells of one line of the file. */
  record Row(long line, List<String> cells) {
    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    /** The number of cells up to the last that is not empty. */
    int filled() {
      int count = cells.size();
      while (count > 0 && cells.get(count - 1).isEmpty()) {
        count--;
      }
      return count;
    }
  }

  private final String name;
  private final List<String> header;
  private final List<Row> rows;
  private final char separator;

  CsvTable(String name, List<String> header, List<Row> rows, char separator) {
    this.name = name;
    this.header = header;
    this.rows = rows;
    this.separator = separator;
  }

  static String trimmed(String cell) {
    return Normalizer.normalize(cell, Normalizer.Form.NFC)
        .replaceAll("[\\p{Zs}\\s\\u200B\\uFEFF]+", " ")
        .strip()
        .replace('µ', 'μ')
        .replace('−', '-');
  }

  List<String> header() {
    return header;
  }

  /** Whether the separator splits the header and more than half of the rows. */
  boolean isSplit() {
    return header.size() > 1
        && rows.stream().filter(row -> row.cells().size() > 1).count() * 2 > rows.size();
  }

  long bytes() {
    return CELL_BYTES * rows.size() * (header.size() + 1);
  }

  static boolean isMissing(String cell) {
    return MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  private List<Integer> matching(String column) {
    List<Integer> exact =
        IntStream.range(0, header.size())
            .filter(i -> header.get(i).equals(trimmed(column)))
            .boxed()
            .toList();
    return exact.isEmpty()
        ? IntStream.range(0, header.size())
            .filter(i -> header.get(i).equalsIgnoreCase(trimmed(column)))
            .boxed()
            .toList()
        : exact;
  }

  /**
   * The lines that lack a value in one of these columns. Names that this table does not have are
   * passed over.
   */
  Set<Long> incomplete(Set<String> columns) {
    List<Integer> used = columns.stream().flatMap(column -> matching(column).stream()).toList();
    return rows.stream()
        .filter(row -> used.stream().anyMatch(i -> isMissing(row.cell(i))))
        .map(Row::line)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** A column without the lines {@code skipped}: numbers, or strings if it has no number at all. */
  List<Value> column(String column, Set<Long> skipped) {
    List<Integer> found = matching(column);
    if (found.size() != 1) {
      throw Failure.invalid(
          null,
          "`"
              + name
              + "` has "
              + (found.isEmpty() ? "no column `" : "several columns called `")
              + column
              + "`.",
          "Its columns are " + String.join(", ", header) + ".");
    }
    int index = found.get(0);
    List<Row> kept = rows.stream().filter(row -> !skipped.contains(row.line())).toList();
    if (kept.stream().noneMatch(row -> row.cell(index).matches("[-+]?[.,]?\\d[-+\\d.,eE ']*"))) {
      return kept.stream().<Value>map(row -> new Value.Text(row.cell(index))).toList();
    }
    char mark = CsvNumbers.decimalMark(name, kept, index, separator);
    return kept.stream().<Value>map(row -> Value.Num.exact(number(row, index, mark))).toList();
  }

  private double number(Row row, int index, char mark) {
    return CsvNumbers.read(row.cell(index), mark)
        .orElseThrow(
            () ->
                Failure.invalid(
                    null,
                    "Line "
                        + row.line()
                        + " of `"
                        + name
                        + "` (row "
                        + (rows.indexOf(row) + 1)
                        + " of the data) has `"
                        + row.cell(index)
                        + "` in the column `"
                        + header.get(index)
                        + "`, where a number should be.",
                    "Leave a missing value empty, or write NA."));
  }
}
