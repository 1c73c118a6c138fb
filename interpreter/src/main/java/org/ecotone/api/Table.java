package org.ecotone.api;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.ecotone.command.Outcome;
import org.ecotone.runtime.Meter;
import org.ecotone.runtime.Request;
import org.ecotone.syntax.Span;

/**
 * Rows under a header. A table from {@link Session#run} computes its rows when they are asked for,
 * so that any number can stream out; read it before that session runs another command.
 */
public final class Table implements Result {
  /** One row. */
  public static final class Row {
    private final Outcome.Row row;
    private final Span place;

    private Row(Outcome.Row row, Span place) {
      this.row = row;
      this.place = place;
    }

    /** Counted from 0. */
    public long index() {
      return row.index();
    }

    /** The loops' values and then the columns'. One that has no value is empty. */
    public List<Optional<Answer>> cells() {
      return row.cells().stream().map(cell -> cell.map(Answer::new)).toList();
    }

    /** Why the first cell that failed has no answer. */
    public Optional<EcotoneException> failure() {
      return row.failure().map(failure -> EcotoneException.of(failure, place));
    }
  }

  private final Outcome.Rows rows;
  private final Engine engine;
  private final Span place;
  private final long size;
  private final List<String> header;

  Table(Outcome.Rows rows, Engine engine, Span place) {
    this.rows = rows;
    this.engine = engine;
    this.place = place;
    size = rows.size();
    header = List.copyOf(rows.header());
  }

  public List<String> header() {
    return header;
  }

  public long size() {
    return size;
  }

  /** The relative error that its answers are allowed. */
  public double tolerance() {
    return rows.tolerance();
  }

  /**
   * A digest of everything that decides the rows of a streaming table, by which rows that were
   * computed apart are known to belong together. It is empty for other tables.
   */
  public String fingerprint() {
    return engine.call(place, rows::fingerprint);
  }

  public List<Row> rows() {
    List<Row> all = new ArrayList<>();
    forEach(0, size, 1, all::add);
    return all;
  }

  /** Hands over, in order, every {@code step}-th row from index {@code from} up to {@code to}. */
  public void forEach(long from, long to, int step, Consumer<? super Row> listener) {
    if (from < 0 || step < 1) {
      throw new IllegalArgumentException("Rows are counted from 0, in steps of 1 or more");
    }
    Consumer<Row> listening = Engine.listening(listener);
    long end = Math.min(to, size);
    engine.run(
        place,
        () -> {
          try (Meter meter = Request.meter((end - from + step - 1) / step)) {
            rows.forEach(
                from,
                end,
                step,
                row -> {
                  listening.accept(new Row(row, place));
                  meter.advance();
                });
          }
        });
  }
}
