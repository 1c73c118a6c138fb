package org.ecotone.language.data.vector;

import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ecotone.language.data.DataFile;
import org.ecotone.language.data.Tables;
import org.ecotone.language.eval.Sheet;
import org.ecotone.language.eval.Value;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Request;

/** The attributes of a file's features. Each column is read once, when it is first needed. */
record AttributeTable(DataFile file, Layer layer) {
  /** About the size of a cell with a short text. */
  private static final long CELL_BYTES = 80;

  /** So many cells take nearly a gigabyte. */
  private static final long MAX_CELLS = 10_000_000;

  private static final Cache.Kind<List<Optional<Value>>> COLUMNS =
      new Cache.Kind<>(cells -> CELL_BYTES * cells.size());

  String name() {
    return file.name();
  }

  int rows() {
    return layer.size();
  }

  List<String> header() {
    return layer.header();
  }

  List<Optional<Value>> column(int index) {
    return Request.cached(COLUMNS, List.of(file, index), () -> layer.column(index));
  }

  int indexOf(String column) {
    return Names.indexOf(column, header())
        .orElseThrow(
            () ->
                Failure.invalid(
                    null,
                    "`" + name() + "` has no column `" + column + "`.",
                    header().isEmpty()
                        ? "Its features have no attributes."
                        : Names.hint(column, header(), "Its columns are ")));
  }

  OptionalInt nameColumn() {
    return Names.indexOf("name", header());
  }

  /** The column that best tells the features apart in a message. */
  OptionalInt labelColumn() {
    IntStream likely =
        IntStream.range(0, header().size())
            .filter(i -> header().get(i).toLowerCase(Locale.ROOT).contains("name"));
    return Stream.of(nameColumn().stream(), likely, IntStream.range(0, header().size()))
        .flatMapToInt(columns -> columns)
        .filter(i -> !where(i, Value.Text.class::isInstance).isEmpty())
        .findFirst();
  }

  BitSet where(int column, Predicate<Value> test) {
    Request.check();
    List<Optional<Value>> cells = column(column);
    BitSet rows = new BitSet();
    for (int row = 0; row < cells.size(); row++) {
      rows.set(row, cells.get(row).filter(test).isPresent());
    }
    return rows;
  }

  List<String> distinct(int column) {
    return column(column).stream()
        .flatMap(Optional::stream)
        .map(Cells::written)
        .distinct()
        .toList();
  }

  /** Each of these features by its number, with its name. */
  List<String> labels(List<Integer> rows) {
    OptionalInt labels = labelColumn();
    List<Optional<Value>> names = labels.isEmpty() ? List.of() : column(labels.getAsInt());
    return rows.stream()
        .map(
            row ->
                (row + 1)
                    + (names.isEmpty() ? Optional.<Value>empty() : names.get(row))
                        .map(cell -> " (" + Cells.written(cell) + ")")
                        .orElse(""))
        .toList();
  }

  long bytes() {
    return CELL_BYTES * rows() * header().size();
  }

  Sheet asValue() {
    if ((long) rows() * header().size() > MAX_CELLS) {
      throw Failure.limit(
          null,
          "The attributes of `" + name() + "` have more than the limit of " + MAX_CELLS + " cells.",
          "Export the features and the columns that you need from a GIS.");
    }
    List<List<Optional<Value>>> columns =
        IntStream.range(0, header().size()).mapToObj(layer::column).toList();
    return Tables.of(
        name(),
        header().stream().map(Cells::tidy).toList(),
        IntStream.range(0, rows())
            .mapToObj(row -> columns.stream().map(column -> column.get(row)).toList())
            .toList());
  }
}
