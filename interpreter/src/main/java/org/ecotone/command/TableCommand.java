package org.ecotone.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.eval.Loops;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Uses;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Parallel;
import org.ecotone.syntax.Command;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Loop;

/**
 * The rows of a {@code table}, computed a batch at a time so that any number of them can stream
 * out.
 */
public final class TableCommand implements Outcome.Rows {

  /** Batches grow while they take less than this, so that little finished work is held back. */
  private static final long BATCH_NANOS = 200_000_000;

  private static final int MAX_BATCH = 2048;

  private final Session session;
  private final Command.Sweep sweep;
  private final Context context;

  TableCommand(Session session, Command.Sweep sweep) {
    this.session = session;
    this.sweep = sweep;
    this.context = session.pass().evaluator().modified(sweep.modifiers(), session.context());
  }

  @Override
  public double tolerance() {
    return session.tolerance();
  }

  @Override
  public String fingerprint() {
    return Fingerprint.of(session, sweep);
  }

  @Override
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

  @Override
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

  @Override
  public void forEach(long from, long to, int step, Consumer<Outcome.Row> consumer) {
    List<Point> batch = new ArrayList<>();
    int[] capacity = {1};
    Runnable flush =
        () -> {
          long start = System.nanoTime();
          Parallel.map(batch.size(), i -> row(batch.get(i))).forEach(consumer);
          batch.clear();
          capacity[0] =
              System.nanoTime() - start < BATCH_NANOS
                  ? Math.min(MAX_BATCH, 2 * capacity[0])
                  : Math.max(Parallel.threads(), capacity[0] / 2);
        };
    visit(
        session.pass().evaluator(),
        new Point(0, List.of(), context),
        from,
        to,
        point -> {
          if ((point.index() - from) % step == 0) {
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

  private Outcome.Row row(Point point) {
    List<Optional<Shown>> cells = new ArrayList<>();
    point.values().forEach(value -> cells.add(Optional.of(new Shown(value, session.tolerance()))));
    Optional<Failure> first = Optional.empty();
    for (Command.Item item : sweep.items()) {
      try {
        cells.add(
            Optional.of(
                new Shown(session.answer(item.value(), point.context()), session.tolerance())));
      } catch (Failure failure) {
        cells.add(Optional.empty());
        first = first.or(() -> Optional.of(failure));
      }
    }
    return new Outcome.Row(point.index(), cells, first);
  }
}
