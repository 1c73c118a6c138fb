package org.ecotone.session;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import org.ecotone.eval.Context;
import org.ecotone.eval.Evaluator;
import org.ecotone.eval.Loops;
import org.ecotone.eval.Value;
import org.ecotone.model.Uses;
import org.ecotone.run.Control;
import org.ecotone.run.Failure;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Loop;

/**
 * The rows of a {@code table}, computed a batch at a time so that any number of them can stream
 * out.
 */
public final class Table {
  /**
   * The loops' values and then the columns'; a cell that failed is empty, and {@code failure} says
   * why.
   */
  public record Row(long index, List<Optional<Value>> cells, Optional<Failure> failure) {}

  private final Session session;
  private final Command.Sweep sweep;
  private final Context context;

  public Table(Session session, Command.Sweep sweep) {
    this.session = session;
    this.sweep = sweep;
    this.context = session.pass().evaluator().modified(sweep.modifiers(), session.context());
  }

  public List<String> header() {
    List<String> names = new ArrayList<>();
    sweep.loops().forEach(loop -> names.add(loop.variable().id()));
    sweep.items().forEach(item -> names.add(label(session, item, context)));
    return names;
  }

  /** The name of a column or a curve. */
  public static String label(Session session, Command.Item item, Context context) {
    Expr label = item.label();
    return label == null
        ? item.value().span().excerpt()
        : session.pass().evaluator().text(label, context);
  }

  /** The number of rows. */
  public long size() {
    return count(session.pass().evaluator(), 0, context);
  }

  private long count(Evaluator evaluator, int depth, Context outer) {
    if (depth == sweep.loops().size()) {
      return 1;
    }
    Loop loop = sweep.loops().get(depth);
    List<Value> values = evaluator.loops().values(loop, outer);
    List<Loop> inner = sweep.loops().subList(depth + 1, sweep.loops().size());
    boolean regular =
        Uses.flattened(inner.stream().flatMap(other -> other.expressions().stream()).toList())
            .stream()
            .noneMatch(Expr.Name.class::isInstance);
    long total = 0;
    for (int i = 0; i < (regular ? Math.min(1, values.size()) : values.size()); i++) {
      total +=
          count(evaluator, depth + 1, evaluator.bind(loop.variable(), values.get(i), outer))
              * (regular ? values.size() : 1);
      if (total > Loops.MAX_POINTS) {
        throw Failure.limit(
            loop.span(),
            "This table has more rows than the limit of " + Loops.MAX_POINTS + ".",
            "");
      }
    }
    return total;
  }

  private record Point(long index, List<Value> values, Context context) {}

  /** Computes the rows whose index is wanted, and hands them over in order. */
  public void forEach(LongPredicate wanted, Consumer<Row> consumer) {
    Control control = session.workspace().solver().control();
    List<Point> batch = new ArrayList<>();
    int[] capacity = {1};
    Runnable flush =
        () -> {
          long start = System.nanoTime();
          control.map(batch.size(), i -> row(batch.get(i))).forEach(consumer);
          batch.clear();
          // Batches grow while they are quick, so that little finished work is ever held back.
          capacity[0] =
              System.nanoTime() - start < 200_000_000
                  ? Math.min(2048, 2 * capacity[0])
                  : Math.max(control.threads(), capacity[0] / 2);
        };
    AtomicLong next = new AtomicLong();
    visit(
        session.pass().evaluator(),
        List.of(),
        context,
        (values, where) -> {
          long index = next.getAndIncrement();
          if (wanted.test(index)) {
            batch.add(new Point(index, values, where));
          }
          if (batch.size() >= capacity[0]) {
            flush.run();
          }
        });
    flush.run();
  }

  private void visit(
      Evaluator evaluator,
      List<Value> chosen,
      Context outer,
      BiConsumer<List<Value>, Context> visitor) {
    if (chosen.size() == sweep.loops().size()) {
      visitor.accept(chosen, outer);
      return;
    }
    Loop loop = sweep.loops().get(chosen.size());
    for (Value value : evaluator.loops().values(loop, outer)) {
      List<Value> more = new ArrayList<>(chosen);
      more.add(value instanceof Value.Handle handle ? new Value.Text(handle.name()) : value);
      visit(evaluator, more, evaluator.bind(loop.variable(), value, outer), visitor);
    }
  }

  private Row row(Point point) {
    List<Optional<Value>> cells = new ArrayList<>();
    point.values().forEach(value -> cells.add(Optional.of(value)));
    Optional<Failure> first = Optional.empty();
    for (Command.Item item : sweep.items()) {
      try {
        cells.add(Optional.of(session.answer(item.value(), point.context())));
      } catch (Failure failure) {
        if (failure.kind() == Failure.Kind.STOPPED) {
          throw failure;
        }
        cells.add(Optional.empty());
        first = first.or(() -> Optional.of(failure));
      }
    }
    return new Row(point.index(), cells, first);
  }
}
