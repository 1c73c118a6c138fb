package org.ecotone.language.data;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.ecotone.language.data.CsvTable.Row;
import org.ecotone.runtime.Failure;

/** Reads numbers with a decimal point or comma, and marks for thousands. It never guesses which. */
final class CsvNumbers {
  private static final Pattern PLAIN =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

  /** Such as 1,200, where the mark could be of either kind. */
  private static final Pattern AMBIGUOUS = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

  private CsvNumbers() {}

  static boolean isPlain(String cell) {
    return PLAIN.matcher(cell).matches();
  }

  /** The column's own cells decide if they can, then the other columns', then the separator. */
  static char decimalMark(String file, List<Row> rows, int column, char separator) {
    Optional<Character> shown =
        markShownBy(rows.stream().map(row -> row.cell(column)))
            .or(() -> markShownBy(rows.stream().flatMap(row -> row.cells().stream())));
    if (shown.isPresent()) {
      return shown.get();
    }
    for (Row row : rows) {
      String cell = row.cell(column);
      if (AMBIGUOUS.matcher(cell).matches()
          && (cell.contains(",") ? separator != ';' : separator == ';')) {
        throw Failure.invalid(
            null,
            "Line "
                + row.line()
                + " of `"
                + file
                + "` has `"
                + cell
                + "`, whose mark could be a decimal or one for thousands.",
            "Save the file with decimal points and no grouping.");
      }
    }
    return separator == ';' ? ',' : '.';
  }

  private static Optional<Character> markShownBy(Stream<String> cells) {
    return cells
        .filter(
            cell ->
                cell.matches("[-+]?[\\d., ']*[.,]\\d+([eE][-+]?\\d+)?")
                    && !AMBIGUOUS.matcher(cell).matches()
                    && !cell.matches(".*([.,]).*\\1.*"))
        .findFirst()
        .map(cell -> cell.lastIndexOf(',') > cell.lastIndexOf('.') ? ',' : '.');
  }

  /** The finite number in a cell, if it holds one with this decimal mark. */
  static OptionalDouble read(String cell, char mark) {
    String group = mark == ',' ? "[. ']" : "[, ']";
    boolean grouped = cell.matches("[-+]?[1-9]\\d{0,2}(" + group + "\\d{3})+(\\" + mark + "\\d*)?");
    if (!grouped && cell.contains(mark == ',' ? "." : ",")) {
      return OptionalDouble.empty();
    }
    String plain = (grouped ? cell.replaceAll(group, "") : cell).replace(mark, '.');
    return isPlain(plain) && Double.isFinite(Double.parseDouble(plain))
        ? OptionalDouble.of(Double.parseDouble(plain))
        : OptionalDouble.empty();
  }
}
