package org.ecotone.session;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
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
    boolean regular = isRegular(depth);
    long total = 0;
    for (int i = 0; i < (regular ? Math.min(1, values.size()) : values.size()); i++) {
      evaluator.renewBudget();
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

  /**
   * Computes the wanted rows from index {@code from} up to {@code to}, and hands them over in
   * order.
   */
  public void forEach(long from, long to, LongPredicate wanted, Consumer<Row> consumer) {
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
    visit(
        session.pass().evaluator(),
        new Point(0, List.of(), context),
        from,
        to,
        point -> {
          if (wanted.test(point.index())) {
            batch.add(point);
          }
          if (batch.size() >= capacity[0]) {
            flush.run();
          }
        });
    flush.run();
  }

  /**
   * Visits those rows under a point of the outer loops that lie in the range, and skips the others
   * whole.
   */
  private void visit(
      Evaluator evaluator, Point outer, long from, long to, Consumer<Point> visitor) {
    int depth = outer.values().size();
    if (depth == sweep.loops().size()) {
      visitor.accept(outer);
      return;
    }
    Loop loop = sweep.loops().get(depth);
    List<Value> values = evaluator.loops().values(loop, outer.context());
    long stride =
        isRegular(depth) && !values.isEmpty()
            ? count(evaluator, depth, outer.context()) / values.size()
            : 0;
    long skipped = stride == 0 ? 0 : Math.max(0, from - outer.index()) / stride;
    long index = outer.index() + skipped * stride;
    for (long i = skipped; i < values.size() && index < to; i++) {
      evaluator.renewBudget();
      Value value = values.get((int) i);
      Context inner = evaluator.bind(loop.variable(), value, outer.context());
      long rows = stride > 0 ? stride : count(evaluator, depth + 1, inner);
      if (index + rows > from) {
        List<Value> chosen = new ArrayList<>(outer.values());
        chosen.add(value instanceof Value.Handle handle ? new Value.Text(handle.name()) : value);
        visit(evaluator, new Point(index, chosen, inner), from, to, visitor);
      }
      index += rows;
    }
  }

  /** Whether the loops inside this one are the same at each of its values. */
  private boolean isRegular(int depth) {
    return Uses.flattened(
            sweep.loops().stream()
                .skip(depth + 1L)
                .flatMap(inner -> inner.expressions().stream())
                .toList())
        .stream()
        .noneMatch(part -> part instanceof Expr.Name || part instanceof Expr.Call);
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
