package org.ecotone.language.eval;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntToDoubleFunction;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.language.model.Kind;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Loop;
import org.ecotone.syntax.Span;

/** The values that loops run through. */
public final class Loops {
  public static final int MAX_POINTS = 100_000_000;

  /** A list is held whole, unlike a table. */
  public static final int MAX_LIST = 2_000_000;

  private final Evaluator evaluator;

  Loops(Evaluator evaluator) {
    this.evaluator = evaluator;
  }

  static int count(double value, int least, String what, Span span) {
    if (value > MAX_POINTS) {
      throw Failure.limit(
          span,
          what
              + " is "
              + Digits.brief(value)
              + ", which is more than the limit of "
              + MAX_POINTS
              + ".",
          "");
    } else if (!(value >= least) || value % 1 != 0) {
      throw Failure.invalid(
          span,
          what
              + " is "
              + Digits.brief(value)
              + ", but must be a whole number, "
              + least
              + " or more.",
          "");
    }
    return (int) value;
  }

  /** The two ends of a range. */
  public double[] ends(Loop loop, Context context) {
    double[] ends = {
      evaluator.plain(loop.from(), context), evaluator.plain(requireNonNull(loop.to()), context)
    };
    if (!Double.isFinite(ends[1] - ends[0])) {
      throw Failure.invalid(loop.span(), "A range must have finite ends.", "");
    }
    return ends;
  }

  /** The ends of a range to search or to plot over. */
  public double[] rising(Loop loop, Context context) {
    double[] ends = ends(loop, context);
    if (!(ends[0] < ends[1])) {
      throw Failure.invalid(
          loop.span(),
          "The range " + Digits.brief(ends[0]) + ".." + Digits.brief(ends[1]) + " is empty.",
          "Put the smaller end first.");
    }
    return ends;
  }

  /** The loop's values, each computed when it is read. */
  public List<Value> values(Loop loop, Context context) {
    if (loop.to() == null) {
      return Operands.as(
              Value.Items.class,
              Kind.LIST,
              evaluator.evaluate(loop.from(), context),
              loop.from().span())
          .items();
    }
    double[] ends = ends(loop, context);
    double from = ends[0];
    double to = ends[1];
    Expr step = loop.step();
    Expr points = loop.points();
    if (points != null) {
      int count =
          count(
              evaluator.number(points, context).value(),
              from == to ? 1 : 2,
              "The number of points",
              points.span());
      if (loop.logarithmic() && !(from > 0 && to > 0)) {
        throw Failure.invalid(loop.span(), "A logarithmic range must have positive ends.", "");
      }
      return generated(
          count,
          i ->
              i == 0
                  ? from
                  : i == count - 1
                      ? to
                      : tidy(
                          loop.logarithmic()
                              ? from * Math.pow(to / from, i / (count - 1.0))
                              : (from * (count - 1 - i) + to * i) / (count - 1),
                          loop.logarithmic() ? 0 : to - from));
    } else if (step != null) {
      double size = evaluator.plain(step, context);
      if (size == 0 || !((to - from) / size >= 0)) {
        throw Failure.invalid(
            step.span(),
            "A step of "
                + Digits.brief(size)
                + " does not lead from "
                + Digits.brief(from)
                + " to "
                + Digits.brief(to)
                + ".",
            "");
      }
      return generated(
          count(Math.floor((to - from) / size + 1e-9) + 1, 0, "The number of points", loop.span()),
          i -> i == 0 ? from : tidy(from + i * size, size));
    } else if (from % 1 != 0 && !(Math.floor(to) >= Math.ceil(from))) {
      throw Failure.invalid(
          loop.span(), "There is no whole number in this range.", "Add `step h` or `points n`.");
    }
    return generated(
        count(
            Math.max(0, Math.floor(to) - Math.ceil(from) + 1),
            0,
            "The number of points",
            loop.span()),
        i -> Math.ceil(from) + i);
  }

  /** Takes off the rounding that makes 0.1 + 2·0.1 differ from 0.3. */
  private static double tidy(double value, double spacing) {
    double rounded = new BigDecimal(value).round(new MathContext(14)).doubleValue();
    return Math.abs(value) < 1e-13 * Math.abs(spacing)
        ? 0
        : Math.abs(rounded - value) <= 4 * Math.ulp(value) ? rounded : value;
  }

  private static List<Value> generated(int count, IntToDoubleFunction value) {
    return new AbstractList<>() {
      @Override
      public Value get(int i) {
        return Num.exact(value.applyAsDouble(Objects.checkIndex(i, count)));
      }

      @Override
      public int size() {
        return count;
      }
    };
  }

  /** The body's value at every combination of the loops, the last running fastest. */
  List<Value> collect(Expr body, List<Loop> loops, Context context) {
    Loop loop = loops.get(0);
    List<Value> values = values(loop, context);
    requireRoom(values.size(), loop);
    List<Loop> rest = loops.subList(1, loops.size());
    AtomicLong gathered = new AtomicLong();
    List<Value> results =
        evaluator
            .questions()
            .map(
                values.size(),
                (own, i) -> {
                  own.renewBudget();
                  Context inner = own.bind(loop.variable(), values.get(i), context);
                  try {
                    if (rest.isEmpty()) {
                      Value value = own.evaluate(body, inner);
                      // A species stays a name only if the loop changes nothing that it depends on.
                      return !own.model().isRebindable(loop.variable().id())
                          ? value
                          : inner.symbolic()
                              ? own.operands().captured(value, inner)
                              : own.operands().resolved(value, inner);
                    }
                    List<Value> row = own.loops().collect(body, rest, inner);
                    requireRoom(gathered.addAndGet(row.size()), loop);
                    return new Value.Items(row);
                  } catch (Failure failure) {
                    throw values.get(i) instanceof Num number
                            && failure.kind() != Failure.Kind.LIMIT
                        ? failure.when(loop.variable().id() + " = " + Digits.brief(number.value()))
                        : failure;
                  }
                });
    return rest.isEmpty()
        ? results
        : results.stream().flatMap(row -> ((Value.Items) row).items().stream()).toList();
  }

  private static void requireRoom(long size, Loop loop) {
    if (size > MAX_LIST) {
      throw Failure.limit(
          loop.span(),
          "This loop has more than " + MAX_LIST + " points, the limit for a list or a sum.",
          "A `table` may be longer.");
    }
  }
}
