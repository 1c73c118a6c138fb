package org.ecotone.language.data;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.ecotone.language.data.CsvTable.Row;
import org.ecotone.runtime.Failure;

/** Finds a table's separator and header from its text, by rules of our own. */
final class CsvLayout {
  private static final String DECIMAL_COMMAS =
      "If it has decimal commas, separate its columns with semicolons.";

  private CsvLayout() {}

  /** The separator is the first that splits the header and most of the rows. */
  static CsvTable parse(String name, String text) {
    String body = text.replaceFirst("^(?i)\"?sep=.\"?\\R", "\n");
    CsvTable best = null;
    Failure first = null;
    for (char separator : new char[] {'\t', ';', '|', ','}) {
      try {
        CsvTable table = split(name, body, separator);
        boolean consistent = table.isSplit();
        if (consistent) {
          return table;
        }
        best = best == null && table.header().size() == 1 ? table : best;
      } catch (Failure failure) {
        first =
            separator == ',' || body.indexOf(separator) >= 0
                ? Objects.requireNonNullElse(first, failure)
                : first;
      }
    }
    if (best == null || (first != null && best.header().get(0).matches(".*[,;\t].*"))) {
      throw first != null
          ? first
          : Failure.invalid(null, "`" + name + "` is not a table with a header.", "");
    }
    return best;
  }

  private static CsvTable split(String name, String text, char separator) {
    List<Row> rows = new ArrayList<>();
    try (CSVParser parser =
        CSVParser.parse(
            text,
            CSVFormat.DEFAULT
                .builder()
                .setDelimiter(separator)
                .setIgnoreEmptyLines(false)
                .setIgnoreSurroundingSpaces(separator != '\t')
                .get())) {
      for (CSVRecord record : parser) {
        Row row =
            new Row(parser.getCurrentLineNumber(), record.stream().map(CsvTable::trimmed).toList());
        if (row.filled() > 0
            && !(row.cell(0).startsWith("#")
                && row.filled() == 1
                && !CsvTable.isMissing(row.cell(0)))) {
          rows.add(row);
        }
      }
    } catch (IOException | UncheckedIOException e) {
      throw Failure.invalid(
          null,
          "A quotation mark in `"
              + name
              + "` is out of place, after line "
              + (rows.isEmpty() ? 0 : rows.get(rows.size() - 1).line())
              + ".",
          "");
    }
    return headed(name, rows, separator);
  }

  private static CsvTable headed(String name, List<Row> rows, char separator) {
    OptionalInt found = headerRow(rows);
    if (found.isEmpty()) {
      throw Failure.invalid(
          null,
          "`"
              + name
              + "` has no "
              + (rows.isEmpty() ? "rows of data." : "header line with a name for each column."),
          DECIMAL_COMMAS);
    }
    Row top = rows.get(found.getAsInt());
    List<String> header = top.cells().subList(0, top.filled());
    List<Row> data = rows.subList(found.getAsInt() + 1, rows.size());
    if (data.isEmpty()) {
      throw Failure.invalid(null, "`" + name + "` has no rows of data.", "");
    }
    for (Row row : data) {
      if (row.filled() > header.size()) {
        throw Failure.invalid(
            null,
            "Line "
                + row.line()
                + " of `"
                + name
                + "` has "
                + row.filled()
                + " cells, but the header has "
                + header.size()
                + ".",
            DECIMAL_COMMAS);
      }
    }
    return new CsvTable(name, header, data, separator);
  }

  /** The commonest number of cells in a line; of equally common ones, the largest. */
  private static int usualWidth(List<Row> rows) {
    return rows.stream()
        .collect(Collectors.groupingBy(Row::filled, TreeMap::new, Collectors.counting()))
        .descendingMap()
        .entrySet()
        .stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(0);
  }

  /**
   * The first full line of words before the numbers begin; shorter lines above it are a title. A
   * line that holds both words and numbers will do if there is no other.
   */
  private static OptionalInt headerRow(List<Row> rows) {
    int width = usualWidth(rows);
    int numbers =
        IntStream.range(0, rows.size())
            .filter(
                i ->
                    rows.get(i).filled() >= Math.min(2, width)
                        && rows.get(i).cells().stream()
                            .anyMatch(cell -> CsvNumbers.isPlain(cell.replace(',', '.'))))
            .findFirst()
            .orElse(rows.size());
    OptionalInt words =
        IntStream.range(0, numbers)
            .filter(
                i ->
                    rows.get(i).filled() >= width
                        && (width > 1 || i == numbers - 1 || numbers == rows.size()))
            .findFirst();
    return words.isEmpty()
            && numbers < rows.size()
            && rows.get(numbers).cells().stream().anyMatch(cell -> cell.matches("\\p{L}{2}.*"))
        ? OptionalInt.of(numbers)
        : words;
  }
}
