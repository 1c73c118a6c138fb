package org.ecotone.language.data;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.ecotone.language.data.CsvTable.Row;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;

/** Reads numbers with a decimal point or comma, and marks for thousands. */
final class CsvNumbers {
  private static final Pattern PLAIN =
      Pattern.compile("[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?");

  /** In threes, or in the Indian way, as in 12,34,567. */
  private static final Pattern GROUPED_WITH_POINT =
      Pattern.compile(
          "[-+]?[1-9](\\d{0,2}([, '’]\\d{3}){1,100}|\\d?(,\\d\\d){1,100},\\d{3})(\\.\\d*)?");

  private static final Pattern GROUPED_WITH_COMMA =
      Pattern.compile("[-+]?[1-9]\\d{0,2}([. '’]\\d{3}){1,100}(,\\d*)?");

  /** A column's decimal mark, with a warning if its own cells did not decide it. */
  record Mark(char decimal, Optional<String> doubt) {}

  private CsvNumbers() {}

  /** With one decimal mark or the other. */
  static boolean isNumber(String cell) {
    return read(cell, '.').isPresent() || read(cell, ',').isPresent();
  }

  /**
   * The column's own cells decide if they can. In 1,250 or 1.250 the mark is a decimal one if it is
   * that which goes with the separator. It marks thousands only if the separator and another column
   * both say so, since a code such as 1.1 is no evidence by itself.
   */
  static Mark decimalMark(String file, List<Row> rows, int column, char separator) {
    char usual = separator == ';' ? ',' : '.';
    char other = separator == ';' ? '.' : ',';
    Optional<Character> own = marksShownBy(rows.stream().map(row -> row.cell(column))).findFirst();
    Optional<Row> open = rows.stream().filter(row -> isAmbiguous(row.cell(column))).findFirst();
    if (own.isPresent() || open.isEmpty()) {
      return new Mark(own.orElse(usual), Optional.empty());
    }
    List<Character> elsewhere =
        marksShownBy(rows.stream().flatMap(row -> row.cells().stream())).distinct().toList();
    // Semicolons go with decimal commas and commas with points, but tabs are used with both.
    boolean telling = separator == ';' || separator == ',';
    Optional<Row> odd =
        rows.stream()
            .filter(row -> isAmbiguous(row.cell(column)) && row.cell(column).indexOf(other) >= 0)
            .findFirst();
    if (odd.isEmpty() && (telling || !elsewhere.contains(other))) {
      return new Mark(usual, Optional.empty());
    }
    Row row = odd.orElse(open.get());
    String cell = row.cell(column);
    String found = "Line " + row.line() + " of `" + file + "` has `" + cell + "`";
    if (odd.isPresent() && elsewhere.equals(List.of(telling ? usual : other))) {
      char mark = elsewhere.get(0);
      return new Mark(
          mark,
          Optional.of(
              found
                  + ", which is read as "
                  + Digits.brief(read(cell, mark).orElseThrow())
                  + " because another column has decimal "
                  + (mark == ',' ? "commas." : "points.")));
    }
    throw Failure.invalid(
        null,
        found + ", whose mark could be a decimal or one for thousands.",
        "Save the file with commas between its columns, decimal points and no grouping.");
  }

  /** Such as 1,200, which is a number with either mark, and not the same one. */
  private static boolean isAmbiguous(String cell) {
    return hasMark(cell) && read(cell, '.').isPresent() && read(cell, ',').isPresent();
  }

  private static boolean hasMark(String cell) {
    return cell.indexOf('.') >= 0 || cell.indexOf(',') >= 0;
  }

  /** The decimal mark of each cell that is a number with only one of them. */
  private static Stream<Character> marksShownBy(Stream<String> cells) {
    return cells
        .filter(cell -> hasMark(cell) && read(cell, '.').isPresent() != read(cell, ',').isPresent())
        .map(cell -> read(cell, '.').isPresent() ? '.' : ',');
  }

  /** The finite number in a cell, if it holds one with this decimal mark. */
  static OptionalDouble read(String cell, char mark) {
    String other = mark == ',' ? "." : ",";
    String plain = cell.replace(mark, '.');
    if (cell.contains(other) || !PLAIN.matcher(plain).matches()) {
      if (!(mark == ',' ? GROUPED_WITH_COMMA : GROUPED_WITH_POINT).matcher(cell).matches()) {
        return OptionalDouble.empty();
      }
      plain = cell.replaceAll("[" + other + " '’]", "").replace(mark, '.');
    }
    double value = Double.parseDouble(plain);
    return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
  }
}
