package org.ecotone.language.data;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ecotone.language.data.CsvTable.Row;
import org.ecotone.runtime.Failure;
import org.jspecify.annotations.Nullable;

/** Finds a table's separator and header from its text, by rules of our own. */
final class CsvLayout {
  private static final String DECIMAL_COMMAS =
      "If it has decimal commas, separate its columns with semicolons.";

  private static final Pattern WORD = Pattern.compile("\\p{L}{2}.*");

  private final String name;
  private final List<String> lines;
  private final char separator;

  private CsvLayout(String name, List<String> lines, char separator) {
    this.name = name;
    this.lines = lines;
    this.separator = separator;
  }

  /**
   * The separator is the first that splits the header and most of the rows, unless a later one
   * explains more of the text. Spaces are tried last.
   */
  static CsvTable parse(String name, String text) {
    String body = text.replaceFirst("^(?i)\"?sep=.\"?\\R", "\n");
    List<String> lines = body.lines().toList();
    CsvTable best = null;
    CsvTable single = null;
    Failure first = null;
    for (char separator : new char[] {'\t', ';', '|', ','}) {
      boolean occurs = body.indexOf(separator) >= 0;
      if (!occurs && (best != null || single != null)) {
        continue;
      }
      try {
        CsvTable table = new CsvLayout(name, lines, separator).table(body);
        if (table.isSplit()) {
          best = best == null || table.explainsMoreThan(best) ? table : best;
        } else if (single == null && table.width() == 1) {
          single = table;
        }
      } catch (Failure failure) {
        first = separator == ',' || occurs ? Objects.requireNonNullElse(first, failure) : first;
      }
    }
    if (best != null) {
      return best;
    }
    Optional<CsvTable> spaced = new CsvLayout(name, lines, ' ').spaced(body, single);
    if (spaced.isPresent()) {
      return spaced.get();
    } else if (single == null
        || (first != null
            && lines.get((int) single.headerLine() - 1).strip().matches(".*[,;\t].*"))) {
      throw first != null
          ? first
          : Failure.invalid(null, "`" + name + "` is not a table with a header.", "");
    }
    return single;
  }

  /** Spaces separate in a .txt file, or between quoted names, and only if every row is whole. */
  private Optional<CsvTable> spaced(String body, @Nullable CsvTable single) {
    if (!(DataFormat.hasSuffix(name, "txt") || (single == null && body.contains("\" ")))) {
      return Optional.empty();
    }
    try {
      return Optional.of(table(body))
          .filter(table -> table.isSplit() && table.isRectangular())
          .filter(table -> single == null || table.numbers() >= table.rows());
    } catch (Failure failure) {
      // The failure of a usual separator says more.
      return Optional.empty();
    }
  }

  private CsvTable table(String body) {
    List<Row> rows = withoutComments(CsvLines.split(name, body, separator));
    OptionalInt named = RowNames.header(rows, separator);
    OptionalInt found = named.isPresent() ? named : headerRow(rows);
    if (found.isEmpty()) {
      throw Failure.invalid(
          null,
          "`"
              + name
              + "` has no "
              + (rows.isEmpty() ? "rows of data." : "header line with a name for each column."),
          hint());
    }
    Row top = rows.get(found.getAsInt());
    List<String> header = new ArrayList<>(named.isPresent() ? List.of("") : List.of());
    header.addAll(top.cells().subList(0, top.filled()));
    List<Row> data = withoutNotes(rows.subList(found.getAsInt() + 1, rows.size()), header.size());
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
            hint());
      }
    }
    return new CsvTable(
        new Header(name, header), top.line(), data, separator, named.isPresent() && !top.quoted());
  }

  private String hint() {
    return (separator == ',' ? DECIMAL_COMMAS + " " : "")
        + "If its rows have names, give their column a name too.";
  }

  /**
   * A line that begins with # is a comment, unless it holds data, as a plot called #1 does, or is
   * the only header.
   */
  private static List<Row> withoutComments(List<Row> rows) {
    if (rows.stream().noneMatch(CsvLayout::isComment)) {
      return rows;
    }
    List<Row> others = rows.stream().filter(row -> !isComment(row)).toList();
    if (others.isEmpty() || others.get(0).numbers() == 0) {
      return others;
    }
    int start = rows.indexOf(others.get(0));
    boolean headed =
        start > 0
            && rows.get(start - 1).filled() == usualWidth(others)
            && rows.get(start - 1).numbers() == 0
            && (rows.get(start - 1).filled() > 1 || rows.get(start - 1).cell(0).matches("# ?\\S+"));
    List<Row> kept = new ArrayList<>(headed ? List.of(rows.get(start - 1)) : List.of());
    kept.addAll(others);
    return kept;
  }

  private static boolean isComment(Row row) {
    String first = row.cell(0);
    if (!first.startsWith("#") || CsvTable.isMissing(first)) {
      return false;
    }
    return row.filled() == 1
        || (!row.quoted()
            && first.matches(
                row.numbers() == 0 ? "##.*|#\\P{N}.* .*|# \\P{N}.*" : "##.*|# \\P{N}.*"));
  }

  /** Without the lines of prose, such as a source, below a first column of numbers. */
  private static List<Row> withoutNotes(List<Row> data, int width) {
    int end = data.size();
    while (end > 0 && data.get(end - 1).filled() == 1 && !isValue(data.get(end - 1).cell(0))) {
      end--;
    }
    List<Row> body = data.subList(0, end);
    return width > 1
            && end > 0
            && end < data.size()
            && body.stream().allMatch(row -> isValue(row.cell(0)))
        ? body
        : data;
  }

  private static boolean isValue(String cell) {
    return CsvTable.isNumeric(cell) || CsvTable.isMissing(cell);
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
   * The first full line of words before the numbers begin; other lines above it are a title. A line
   * that holds both words and numbers will do if there is no other.
   */
  private OptionalInt headerRow(List<Row> rows) {
    int width = usualWidth(rows);
    int numbers =
        IntStream.range(0, rows.size())
            .filter(i -> rows.get(i).filled() >= Math.min(2, width) && rows.get(i).numbers() > 0)
            .findFirst()
            .orElse(rows.size());
    List<Integer> words =
        IntStream.range(0, numbers)
            .filter(
                i ->
                    rows.get(i).filled() >= width
                        && (width > 1 || i == numbers - 1 || numbers == rows.size()))
            .boxed()
            .toList();
    if (!words.isEmpty()) {
      return OptionalInt.of(
          words.stream()
              .filter(i -> !isTitle(rows.get(i), rows.get(rows.size() - 1)))
              .findFirst()
              .orElse(words.get(0)));
    }
    if (numbers > 0
        && numbers < rows.size()
        && isShortHeader(rows.get(numbers - 1), width)
        && !isTitle(rows.get(numbers - 1), rows.get(numbers))) {
      return OptionalInt.of(numbers - 1);
    }
    return numbers < rows.size()
            && rows.get(numbers).cells().stream().anyMatch(cell -> WORD.matcher(cell).matches())
        ? OptionalInt.of(numbers)
        : OptionalInt.empty();
  }

  /** Names that are one too few, which is a mistake to report, and no title to pass over. */
  private static boolean isShortHeader(Row row, int width) {
    return width > 2
        && row.cells().size() == width - 1
        && row.cells().stream().allMatch(cell -> cell.matches("[\\p{L}\\w.]+"));
  }

  /** Prose has a space after each comma, which the data of the same file lack. */
  private boolean isTitle(Row row, Row data) {
    String spaced = separator + " ";
    return !row.quoted()
        && lines.get((int) row.line() - 1).contains(spaced)
        && !lines.get((int) data.line() - 1).contains(spaced);
  }
}
