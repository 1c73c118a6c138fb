package org.ecotone.language.data;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.ecotone.language.eval.Dates;
import org.ecotone.language.eval.Sheet;
import org.ecotone.language.eval.Value;
import org.ecotone.runtime.Failure;

/** A table of text cells under a header. A column is judged when it is asked for. */
final class CsvTable implements Sheet {
  /** About the size of a short string with its place in a list. */
  private static final long CELL_BYTES = 56;

  private static final Set<String> MISSING = Set.of("", "na", "n/a", "nan", "null", "#n/a", "<na>");

  private static final Pattern TOTAL = Pattern.compile("(?i)((grand )?totals?|sum|mean|average):?");

  /** Such as 01/02/2024, whose day and month could be either way round. */
  private static final Pattern LOCAL_DATE =
      Pattern.compile("\\d\\d?([-/. ])(\\d\\d?|\\p{L}{3,9})\\1\\d\\d(\\d\\d)?( .*)?");

  /** The cells of one line of the file, and whether the line begins with a quotation mark. */
  record Row(long line, List<String> cells, boolean quoted) {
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

    long numbers() {
      return cells.stream().filter(CsvTable::isNumeric).count();
    }
  }

  private final Header header;
  private final long headerLine;
  private final List<Row> rows;
  private final char separator;

  /** Whether the first cell of each row is taken for its name, though no quotes mark it so. */
  private final boolean bareRowNames;

  CsvTable(Header header, long headerLine, List<Row> rows, char separator, boolean bareRowNames) {
    this.bareRowNames = bareRowNames;
    this.header = header;
    this.headerLine = headerLine;
    this.rows = rows;
    this.separator = separator;
  }

  static boolean isMissing(String cell) {
    return MISSING.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** Whether a cell is a date, or a number with either decimal mark. */
  static boolean isNumeric(String cell) {
    return CsvNumbers.isNumber(cell) || Dates.days(cell).isPresent();
  }

  @Override
  public String name() {
    return header.file();
  }

  @Override
  public List<String> header() {
    return header.named();
  }

  @Override
  public int rows() {
    return rows.size();
  }

  @Override
  public String unit() {
    return "line";
  }

  @Override
  public long position(int row) {
    return rows.get(row).line();
  }

  long headerLine() {
    return headerLine;
  }

  int width() {
    return header.names().size();
  }

  /** Whether the separator splits the header and more than half of the rows. */
  boolean isSplit() {
    return width() > 1
        && rows.stream().filter(row -> row.cells().size() > 1).count() * 2 > rows.size();
  }

  /** Whether every row has a cell for each column. */
  boolean isRectangular() {
    return rows.stream().allMatch(row -> row.cells().size() >= width());
  }

  /** Whether this reading of a text makes better sense of it than another, which also splits it. */
  boolean explainsMoreThan(CsvTable other) {
    return isRectangular()
        && (headerLine < other.headerLine
            || (headerLine == other.headerLine && numbers() > other.numbers()));
  }

  long numbers() {
    return rows.stream().mapToLong(Row::numbers).sum();
  }

  long bytes() {
    return CELL_BYTES * rows.size() * (width() + 1);
  }

  @Override
  public BitSet gaps(String column) {
    BitSet gaps = new BitSet();
    for (int index : header.matching(column)) {
      IntStream.range(0, rows()).filter(i -> isMissing(rows.get(i).cell(index))).forEach(gaps::set);
    }
    return gaps;
  }

  @Override
  public Column column(String column, BitSet ignored) {
    int index = header.indexOf(column);
    List<Integer> judged =
        IntStream.range(0, rows())
            .filter(i -> !ignored.get(i) && !isMissing(rows.get(i).cell(index)))
            .boxed()
            .toList();
    Function<Integer, String> cell = i -> rows.get(i).cell(index);
    boolean dated =
        judged.stream()
            .map(cell)
            .filter(CsvTable::isNumeric)
            .findFirst()
            .filter(first -> Dates.days(first).isPresent())
            .isPresent();
    Optional<Integer> text =
        judged.stream()
            .filter(
                i ->
                    dated
                        ? Dates.days(cell.apply(i)).isEmpty()
                        : !CsvNumbers.isNumber(cell.apply(i)))
            .findFirst();
    if (text.isPresent()) {
      return text(index, text.get(), dated);
    } else if (dated) {
      return numbers(index, Dates::days, Optional.empty());
    }
    CsvNumbers.Mark mark = CsvNumbers.decimalMark(name(), rows, index, separator);
    Function<String, OptionalDouble> reader = written -> CsvNumbers.read(written, mark.decimal());
    return judged.stream()
        .filter(i -> reader.apply(cell.apply(i)).isEmpty())
        .findFirst()
        .map(odd -> text(index, odd, false))
        .orElseGet(() -> numbers(index, reader, mark.doubt()));
  }

  private Column text(int index, int culprit, boolean dated) {
    Failure asNumber = notANumber(index, culprit, dated);
    return new Column(
        rows.stream()
            .map(
                row ->
                    Optional.of(row.cell(index))
                        .filter(cell -> !isMissing(cell))
                        .<Value>map(cell -> new Value.Text(cell, asNumber)))
            .toList(),
        Optional.empty());
  }

  private Column numbers(
      int index, Function<String, OptionalDouble> reader, Optional<String> doubt) {
    List<Optional<Value>> cells = new ArrayList<>(rows());
    for (int i = 0; i < rows(); i++) {
      String cell = rows.get(i).cell(index);
      OptionalDouble number = reader.apply(cell);
      cells.add(
          number.isPresent()
              ? Optional.of(Value.Num.exact(number.getAsDouble()))
              : isMissing(cell)
                  ? Optional.empty()
                  : Optional.of(new Value.Text(cell, notANumber(index, i, false))));
    }
    return new Column(cells, doubt.or(this::total).or(this::rowNames));
  }

  private Optional<String> rowNames() {
    return bareRowNames
        ? Optional.of(
            "The header of `"
                + name()
                + "` is one cell short, so the first cell of each row is taken for the row's name.")
        : Optional.empty();
  }

  /** A spreadsheet's last row may add up the others. */
  private Optional<String> total() {
    Row last = rows.get(rows() - 1);
    return Optional.of(last.cell(0))
        .filter(label -> TOTAL.matcher(label).matches())
        .map(
            label ->
                "Line "
                    + last.line()
                    + " of `"
                    + name()
                    + "` is called `"
                    + label
                    + "`, but is read as a row of data.");
  }

  private Failure notANumber(int index, int row, boolean dated) {
    String cell = rows.get(row).cell(index);
    return Failure.invalid(
        null,
        "Line "
            + position(row)
            + " of `"
            + name()
            + "` (row "
            + (row + 1)
            + " of the data) has `"
            + cell
            + "` in the column `"
            + header.names().get(index)
            + "`, where a "
            + (dated ? "date" : "number")
            + " should be.",
        dated || LOCAL_DATE.matcher(cell).matches()
            ? "Write each date with its year first, as in 2024-12-31."
            : CsvNumbers.isNumber(cell)
                ? "Use one decimal mark throughout the column."
                : "Leave a missing value empty, or write NA.");
  }
}
