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
import org.ecotone.problem.symbolic.Range;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Loop;
import org.ecotone.syntax.Span;

/** The values that loops run through. */
public final class Loops {
  /** Far more rounds than could be run, and within the range of an index. */
  public static final int MAX_POINTS = 100_000_000;

  /** A list is held whole, unlike a table. */
  private static final int MAX_LIST = 2_000_000;

  /** An end that the steps miss by this share of a step, through rounding, is still reached. */
  private static final double STEP_SLACK = 1e-9;

  /** A point is rounded to this many digits, which are fewer than its arithmetic keeps. */
  private static final MathContext TIDY_DIGITS = new MathContext(14);

  /** The rounded point is taken only within the error of the few operations that gave it. */
  private static final int TIDY_ULPS = 4;

  /** A point within this share of the spacing from zero is what cancellation left of zero. */
  private static final double CANCELLED = 1e-13;

  private static final String POINTS = "The number of points";

  /** The two ends of a range, in the order written. */
  record Ends(double from, double to) {
    boolean areWhole() {
      return from % 1 == 0 && to % 1 == 0;
    }
  }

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

  Ends ends(Loop loop, Context context) {
    Ends ends =
        new Ends(
            evaluator.plain(loop.from(), context),
            evaluator.plain(requireNonNull(loop.to()), context));
    if (!Double.isFinite(ends.to() - ends.from())) {
      throw Failure.invalid(loop.span(), "A range must have finite ends.", "");
    }
    return ends;
  }

  /** A range to search or to plot over. */
  public Range range(Loop loop, Context context) {
    Ends ends = ends(loop, context);
    if (!(ends.from() < ends.to())) {
      throw Failure.invalid(
          loop.span(),
          "The range " + Digits.brief(ends.from()) + ".." + Digits.brief(ends.to()) + " is empty.",
          "Put the smaller end first.");
    }
    return new Range(ends.from(), ends.to());
  }

  /** The loop's values, each computed when it is read. */
  public List<Value> values(Loop loop, Context context) {
    if (loop.to() == null) {
      return evaluator.items(loop.from(), context);
    }
    Ends ends = ends(loop, context);
    Expr step = loop.step();
    Expr points = loop.points();
    if (points != null) {
      return spaced(
          loop,
          ends,
          count(
              evaluator.number(points, context).value(),
              ends.from() == ends.to() ? 1 : 2,
              POINTS,
              points.span()));
    }
    return step != null
        ? stepped(loop, ends, evaluator.plain(step, context), step.span())
        : whole(loop, ends);
  }

  private static List<Value> spaced(Loop loop, Ends ends, int count) {
    double from = ends.from();
    double to = ends.to();
    if (loop.logarithmic() && !(from > 0 && to > 0)) {
      throw Failure.invalid(loop.span(), "A logarithmic range must have positive ends.", "");
    }
    IntToDoubleFunction inner =
        loop.logarithmic()
            ? i -> tidy(from * Math.pow(to / from, i / (count - 1.0)), 0)
            : i -> tidy((from * (count - 1 - i) + to * i) / (count - 1), to - from);
    return generated(count, i -> i == 0 ? from : i == count - 1 ? to : inner.applyAsDouble(i));
  }

  private static List<Value> stepped(Loop loop, Ends ends, double size, Span step) {
    double from = ends.from();
    double to = ends.to();
    if (size == 0 || !((to - from) / size >= 0)) {
      throw Failure.invalid(
          step,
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
        count(Math.floor((to - from) / size + STEP_SLACK) + 1, 0, POINTS, loop.span()),
        i -> i == 0 ? from : tidy(from + i * size, size));
  }

  private static List<Value> whole(Loop loop, Ends ends) {
    double first = Math.ceil(ends.from());
    double last = Math.floor(ends.to());
    if (ends.from() % 1 != 0 && !(last >= first)) {
      throw Failure.invalid(
          loop.span(), "There is no whole number in this range.", "Add `step h` or `points n`.");
    }
    return generated(count(Math.max(0, last - first + 1), 0, POINTS, loop.span()), i -> first + i);
  }

  /** Takes off the rounding that makes 0.1 + 2·0.1 differ from 0.3. */
  private static double tidy(double value, double spacing) {
    double rounded = new BigDecimal(value).round(TIDY_DIGITS).doubleValue();
    return Math.abs(value) < CANCELLED * Math.abs(spacing)
        ? 0
        : Math.abs(rounded - value) <= TIDY_ULPS * Math.ulp(value) ? rounded : value;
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

  /** The list of the body's values. One loop over a column keeps each value in its row. */
  Value.Items list(Expr body, List<Loop> loops, Context context) {
    if (loops.size() > 1 || loops.get(0).to() != null) {
      return new Value.Items(collect(body, loops, context));
    }
    Value.Items over = evaluator.list(loops.get(0).from(), context);
    return new Value.Items(collect(body, loops, over.items(), context), over.gaps().blank());
  }

  /** The body's value at every combination of the loops, the last running fastest. */
  List<Value> collect(Expr body, List<Loop> loops, Context context) {
    return collect(body, loops, values(loops.get(0), context), context);
  }

  private List<Value> collect(Expr body, List<Loop> loops, List<Value> values, Context context) {
    Loop loop = loops.get(0);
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
