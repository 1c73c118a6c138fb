package org.ecotone.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A table whose rows are all known. */
public record ListedRows(List<String> header, List<Outcome.Row> rows, double tolerance)
    implements Outcome.Rows {
  static ListedRows of(List<String> header, List<List<Optional<Shown>>> cells, double tolerance) {
    return new ListedRows(
        List.copyOf(header),
        IntStream.range(0, cells.size())
            .mapToObj(i -> new Outcome.Row(i, cells.get(i), Optional.empty()))
            .toList(),
        tolerance);
  }

  /** Computes all the rows of a table. */
  public static ListedRows of(Outcome.Rows table) {
    List<Outcome.Row> rows = new ArrayList<>();
    table.forEach(0, table.size(), 1, rows::add);
    return new ListedRows(table.header(), rows, table.tolerance());
  }

  @Override
  public long size() {
    return rows.size();
  }

  @Override
  public String fingerprint() {
    return "";
  }

  @Override
  public void forEach(long from, long to, int step, Consumer<Outcome.Row> consumer) {
    for (long i = from; i < Math.min(to, size()); i += step) {
      consumer.accept(rows.get((int) i));
    }
  }
}
