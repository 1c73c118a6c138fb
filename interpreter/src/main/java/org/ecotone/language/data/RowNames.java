package org.ecotone.language.data;

import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.ecotone.language.data.CsvTable.Row;

/**
 * Recognises the layout of R's write.table, whose header has no cell for the names of the rows. A
 * header that lacks its last name, and decimal commas, look much the same, so it takes evidence.
 */
final class RowNames {
  private RowNames() {}

  /** The index of such a header, if the rows have one. */
  static OptionalInt header(List<Row> rows, char separator) {
    int start = rows.size();
    int width = rows.isEmpty() ? 0 : rows.get(start - 1).cells().size();
    while (start > 0 && rows.get(start - 1).cells().size() == width) {
      start--;
    }
    if (start == 0) {
      return OptionalInt.empty();
    }
    Row top = rows.get(start - 1);
    List<Row> data = rows.subList(start, rows.size());
    boolean shaped =
        top.cells().size() == width - 1
            && top.filled() == width - 1
            && data.stream().anyMatch(row -> row.filled() == width)
            && data.stream().map(row -> row.cell(0)).distinct().count() == data.size();
    boolean quoted = top.quoted() && data.stream().allMatch(Row::quoted);
    return shaped && isData(data, quoted) && (quoted || areBareNames(top, data, separator))
        ? OptionalInt.of(start - 1)
        : OptionalInt.empty();
  }

  /** Whether the first of these rows is like the others, and so no header under a title. */
  private static boolean isData(List<Row> data, boolean quoted) {
    Row first = data.get(0);
    return first.numbers() > 0
        || first.cells().stream().anyMatch(cell -> cell.equals("NA"))
        || (quoted && data.stream().allMatch(row -> row.numbers() == 0));
  }

  private static boolean areBareNames(Row top, List<Row> data, char separator) {
    boolean counted =
        IntStream.range(0, data.size())
            .allMatch(i -> data.get(i).cell(0).equals(String.valueOf(i + 1)));
    boolean worded =
        top.filled() > 1 && data.stream().noneMatch(row -> CsvTable.isNumeric(row.cell(0)));
    boolean pointed =
        data.stream()
            .flatMap(row -> row.cells().stream())
            .anyMatch(cell -> cell.contains(".") && CsvNumbers.isNumber(cell));
    // R makes its column names single words.
    return top.numbers() == 0
        && top.cells().stream().noneMatch(cell -> cell.contains(" "))
        && (counted || worded)
        && (separator != ',' || pointed);
  }
}
