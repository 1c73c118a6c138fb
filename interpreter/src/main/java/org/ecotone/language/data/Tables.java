package org.ecotone.language.data;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.ecotone.language.eval.Dates;
import org.ecotone.language.eval.Sheet;
import org.ecotone.language.eval.Value;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;

/** A table of cells whose types are known, such as a map's attributes. */
public final class Tables implements Sheet {
  private final String name;
  private final Header header;
  private final List<List<Optional<Value>>> rows;

  private Tables(String name, Header header, List<List<Optional<Value>>> rows) {
    this.name = name;
    this.header = header;
    this.rows = rows;
  }

  /**
   * A table with a cell for each name of the header in each row. A cell is a {@link Value.Num}, a
   * {@link Value.Text}, or empty for a gap. A date is given as text in the form 2020-05-01.
   *
   * @param name the file's name, for messages
   */
  public static Sheet of(String name, List<String> header, List<List<Optional<Value>>> rows) {
    return new Tables(name, new Header(name, header), rows);
  }

  @Override
  public String name() {
    return name;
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
  public BitSet gaps(String column) {
    BitSet gaps = new BitSet();
    for (int index : header.matching(column)) {
      IntStream.range(0, rows())
          .filter(row -> rows.get(row).get(index).isEmpty())
          .forEach(gaps::set);
    }
    return gaps;
  }

  @Override
  public Column column(String column, BitSet ignored) {
    int index = header.indexOf(column);
    List<Optional<Value>> cells = rows.stream().map(row -> row.get(index)).toList();
    int text =
        IntStream.range(0, cells.size())
            .filter(row -> cells.get(row).orElse(null) instanceof Value.Text)
            .findFirst()
            .orElse(-1);
    if (text < 0) {
      return new Column(cells, Optional.empty());
    }
    boolean dated =
        cells.stream().flatMap(Optional::stream).allMatch(cell -> days(cell).isPresent());
    Failure asNumber =
        Failure.invalid(
            null,
            "Feature "
                + position(text)
                + " of `"
                + name
                + "` has the text `"
                + written(cells.get(text).orElseThrow())
                + "` in the column `"
                + header.names().get(index)
                + "`, where a number should be.",
            "");
    return new Column(
        cells.stream()
            .map(
                cell ->
                    cell.<Value>map(
                        value ->
                            dated
                                ? Value.Num.exact(days(value).orElseThrow())
                                : new Value.Text(written(value), asNumber)))
            .toList(),
        Optional.empty());
  }

  private static OptionalDouble days(Value cell) {
    return cell instanceof Value.Text text ? Dates.days(text.value()) : OptionalDouble.empty();
  }

  private static String written(Value cell) {
    return cell instanceof Value.Num number
        ? Digits.full(number.value())
        : ((Value.Text) cell).value();
  }

  @Override
  public String unit() {
    return "feature";
  }

  @Override
  public long position(int row) {
    return row + 1L;
  }
}
