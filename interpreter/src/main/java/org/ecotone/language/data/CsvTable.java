package org.ecotone.language.data;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.ecotone.language.eval.Value;
import org.ecotone.runtime.Failure;

/**
 * A table of text cells, with its separator, header and decimal mark found from the text itself.
 */
public final class CsvTable {
  private static final Set<String> MISSING = Set.of("", "na", "n/a", "nan", "null", "#n/a");
  private static final Pattern PLAIN =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final Pattern GROUPED = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");

  /** The cells of one line of the file. */
  private record Row(long line, List<String> cells) {
    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    int filled() {
      return IntStream.range(0, cells.size()).filter(i -> !cells.get(i).isEmpty()).max().orElse(-1)
          + 1;
    }
  }

  private final String name;
  private final List<String> header;
  private final List<Row> rows;
  private final char separator;

  private CsvTable(String name, List<String> header, List<Row> rows, char separator) {
    this.name = name;
    this.header = header;
    this.rows = rows;
    this.separator = separator;
  }

  public static CsvTable parse(String name, String text) {
    String body = text.replaceFirst("^(?i)\"?sep=.\"?\\R", "\n");
    CsvTable best = null;
    Failure first = null;
    for (char separator : new char[] {'\t', ';', '|', ','}) {
      try {
        CsvTable table = split(name, body, separator);
        boolean consistent =
            table.header.size() > 1
                && table.rows.stream().filter(row -> row.cells().size() > 1).count() * 2
                    > table.rows.size();
        if (consistent) {
          return table;
        }
        best = best == null && table.header.size() == 1 ? table : best;
      } catch (Failure failure) {
        first =
            separator == ',' || body.indexOf(separator) >= 0
                ? Objects.requireNonNullElse(first, failure)
                : first;
      }
    }
    if (best == null || (first != null && best.header.get(0).matches(".*[,;\t].*"))) {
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
                && !MISSING.contains(row.cell(0).toLowerCase(Locale.ROOT)))) {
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
    int width =
        rows.stream()
            .collect(Collectors.groupingBy(Row::filled, TreeMap::new, Collectors.counting()))
            .descendingMap()
            .entrySet()
            .stream()
            .max(Map.Entry.comparingByValue())
            .map(Map.Entry::getKey)
            .orElse(0);
    // The header is the last full line of words before the numbers begin; lines above it are a
    // title.
    int numbers =
        IntStream.range(0, rows.size())
            .filter(
                i ->
                    rows.get(i).filled() >= Math.min(2, width)
                        && rows.get(i).cells().stream()
                            .anyMatch(cell -> PLAIN.matcher(cell.replace(',', '.')).matches()))
            .findFirst()
            .orElse(rows.size());
    int top =
        IntStream.range(0, numbers)
            .filter(
                i ->
                    rows.get(i).filled() >= width
                        && (width > 1 || i == numbers - 1 || numbers == rows.size()))
            .findFirst()
            .orElse(
                numbers < rows.size()
                        && rows.get(numbers).cells().stream()
                            .anyMatch(cell -> cell.matches("\\p{L}{2}.*"))
                    ? numbers
                    : -1);
    if (top < 0 || top + 1 == rows.size()) {
      throw Failure.invalid(
          null,
          "`"
              + name
              + "` has no "
              + (top < 0 && !rows.isEmpty()
                  ? "header line with a name for each column."
                  : "rows of data."),
          top < 0 ? "If it has decimal commas, separate its columns with semicolons." : "");
    }
    List<String> header = rows.get(top).cells().subList(0, rows.get(top).filled());
    for (Row row : rows.subList(top + 1, rows.size())) {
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
            "If it has decimal commas, separate its columns with semicolons.");
      }
    }
    return new CsvTable(name, header, rows.subList(top + 1, rows.size()), separator);
  }

  private static String trimmed(String cell) {
    return Normalizer.normalize(cell, Normalizer.Form.NFC)
        .replaceAll("[\\p{Zs}\\s\\u200B\\uFEFF]+", " ")
        .strip()
        .replace('µ', 'μ')
        .replace('−', '-');
  }

  public List<String> header() {
    return header;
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
  public Set<Long> incomplete(Set<String> columns) {
    List<Integer> used = columns.stream().flatMap(column -> matching(column).stream()).toList();
    return rows.stream()
        .filter(
            row ->
                used.stream().anyMatch(i -> MISSING.contains(row.cell(i).toLowerCase(Locale.ROOT))))
        .map(Row::line)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** A column without the lines {@code skipped}: numbers, or strings if it has no number at all. */
  public List<Value> column(String column, Set<Long> skipped) {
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
    char mark = decimalMark(index, kept);
    return kept.stream().<Value>map(row -> Value.Num.exact(number(row, index, mark))).toList();
  }

  /** The column's own cells decide if they can, then the other columns', then the separator. */
  private char decimalMark(int index, List<Row> kept) {
    for (boolean own : new boolean[] {true, false}) {
      Optional<String> telling =
          kept.stream()
              .flatMap(row -> own ? Stream.of(row.cell(index)) : row.cells().stream())
              .filter(
                  cell ->
                      cell.matches("[-+]?[\\d., ']*[.,]\\d+([eE][-+]?\\d+)?")
                          && !GROUPED.matcher(cell).matches()
                          && !cell.matches(".*([.,]).*\\1.*"))
              .findFirst();
      if (telling.isPresent()) {
        return telling.get().lastIndexOf(',') > telling.get().lastIndexOf('.') ? ',' : '.';
      }
    }
    for (Row row : kept) {
      if (GROUPED.matcher(row.cell(index)).matches()
          && (row.cell(index).contains(",") ? separator != ';' : separator == ';')) {
        throw Failure.invalid(
            null,
            "Line "
                + row.line()
                + " of `"
                + name
                + "` has `"
                + row.cell(index)
                + "`, whose mark could be a decimal or one for thousands.",
            "Save the file with decimal points and no grouping.");
      }
    }
    return separator == ';' ? ',' : '.';
  }

  private double number(Row row, int index, char mark) {
    String cell = row.cell(index);
    String group = mark == ',' ? "[. ']" : "[, ']";
    String plain =
        (cell.matches("[-+]?[1-9]\\d{0,2}(" + group + "\\d{3})+(\\" + mark + "\\d*)?")
                ? cell.replaceAll(group, "")
                : cell.contains(mark == ',' ? "." : ",") ? "" : cell)
            .replace(mark, '.');
    if (!PLAIN.matcher(plain).matches() || Double.isInfinite(Double.parseDouble(plain))) {
      throw Failure.invalid(
          null,
          "Line "
              + row.line()
              + " of `"
              + name
              + "` (row "
              + (rows.indexOf(row) + 1)
              + " of the data) has `"
              + cell
              + "` in the column `"
              + header.get(index)
              + "`, where a number should be.",
          "Leave a missing value empty, or write NA.");
    }
    return Double.parseDouble(plain);
  }
}
