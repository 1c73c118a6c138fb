package org.ecotone.command.plot;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.ecotone.command.Session;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.eval.Operands;
import org.ecotone.language.eval.Rounding;
import org.ecotone.language.eval.Value;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.language.model.Kind;
import org.ecotone.query.Accuracy;
import org.ecotone.query.QueryContext;
import org.ecotone.runtime.Failure;
import org.ecotone.runtime.Meter;
import org.ecotone.runtime.Parallel;
import org.ecotone.syntax.Diagnostic;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Span;

/**
 * Evaluates the points of a figure side by side. A value is used if its error is too small to see,
 * or within the tolerance. Any other is a gap; the first cause is kept.
 */
final class PointEvaluator {
  /** Stands for a truth that the errors could have decided, as they do on a region's border. */
  private static final double UNSURE = 0.5;

  /** What the values are drawn as. */
  enum Use {
    LINEAR,
    LOGARITHMIC,
    REGION
  }

  private final Session session;
  private final List<Double> accuracies;
  private final Rounding rounding = Rounding.unmoved();
  private final QueryContext query;
  private final TreeMap<Long, Failure> failures = new TreeMap<>();

  /** How many points were asked for; each failure is filed under its point's number. */
  private long count;

  /** How many had a value. */
  private long drawn;

  // The values so far certainly reach down to the one and up to the other.
  private double lowest = Double.POSITIVE_INFINITY;
  private double highest = Double.NEGATIVE_INFINITY;

  PointEvaluator(Session session) {
    this.session = session;
    accuracies = Passes.accuracies(session);
    query = Passes.at(session, accuracies.get(0), rounding);
  }

  Evaluator evaluator() {
    return query.evaluator();
  }

  /** Whether everything so far was plain arithmetic. */
  boolean isCheap() {
    return query.solves() == 0;
  }

  /** The values of an expression in these contexts; a truth is 1 or 0, and a failure NaN. */
  double[] values(Expr expr, List<Context> contexts, Use use, Meter meter) {
    long first = count;
    count += contexts.size();
    List<Optional<Value>> rough = rough(expr, contexts, first, meter);
    for (Optional<Value> value : rough) {
      if (value.orElse(null) instanceof Num number
          && Double.isFinite(number.value() + number.error())) {
        lowest = Math.min(lowest, number.value() + number.error());
        highest = Math.max(highest, number.value() - number.error());
      }
    }
    IntFunction<Double> finish =
        i ->
            rough
                .get(i)
                .flatMap(
                    value ->
                        attempt(first + i, expr, () -> trusted(value, expr, contexts.get(i), use)))
                .orElse(Double.NaN);
    double[] values =
        Parallel.map(contexts.size(), finish).stream().mapToDouble(Double::doubleValue).toArray();
    drawn +=
        Arrays.stream(values)
            .filter(value -> !Double.isNaN(value) && !(use == Use.REGION && value == UNSURE))
            .count();
    return values;
  }

  /** Where a condition holds in these contexts. A point that fails counts as outside. */
  List<MarchingSquares.Side> sides(Expr condition, List<Context> contexts, Meter meter) {
    return Arrays.stream(values(condition, contexts, Use.REGION, meter))
        .mapToObj(
            value ->
                value == UNSURE
                    ? MarchingSquares.Side.UNDECIDED
                    : MarchingSquares.Side.of(value == 1))
        .toList();
  }

  /** Points share one pass, unless it drops errors, which only a pass for each can put back. */
  private List<Optional<Value>> rough(Expr expr, List<Context> contexts, long first, Meter meter) {
    if (!rounding.lostErrors()) {
      List<Optional<Value>> shared =
          query.spread(
              contexts.size(),
              (own, i) -> {
                meter.advance();
                return attempt(first + i, expr, () -> own.value(expr, contexts.get(i)));
              });
      if (!rounding.lostErrors()) {
        return shared;
      }
    }
    return Parallel.map(
        contexts.size(),
        i -> {
          meter.advance();
          return attempt(
              first + i,
              expr,
              () -> once(own -> own.value(expr, contexts.get(i)), accuracies.get(0)));
        });
  }

  /** One pass at this accuracy, which is half the tolerance that it is given. */
  private Value once(Function<QueryContext, Value> question, double accuracy) {
    return noteWarnings(Accuracy.onePass(session.workspace(), accuracy, question));
  }

  private Value noteWarnings(Accuracy.Result result) {
    result
        .remarks()
        .warnings()
        .forEach(warning -> query.remarks().warn(warning.span(), warning.message()));
    return result.value();
  }

  private double trusted(Value rough, Expr expr, Context context, Use use) {
    Function<QueryContext, Value> question = own -> own.value(expr, context);
    Value value = rough;
    for (int pass = 1; pass < accuracies.size() && !isGood(value, use); pass++) {
      value = once(question, accuracies.get(pass));
    }
    if (value instanceof Value.Truth truth) {
      if (!truth.sure() && use != Use.REGION) {
        throw undecided();
      }
      return !truth.sure() ? UNSURE : truth.value() ? 1 : 0;
    } else if (!isGood(value, use)) {
      value = noteWarnings(Accuracy.answer(session.workspace(), session.tolerance(), question));
      // What cannot be told from zero on its own scale may still be far from it on the figure's.
      if (use == Use.LINEAR && highest > lowest && !isGood(value, use)) {
        throw Failure.noAnswer(null, "The error of this value would show in the figure.", "");
      }
    }
    return Operands.as(Num.class, Kind.NUMBER, value, expr.span()).value();
  }

  private boolean isGood(Value value, Use use) {
    if (value instanceof Num number) {
      double extent =
          use == Use.LOGARITHMIC
              ? Math.min(Math.abs(number.value()), highest - lowest)
              : highest - lowest;
      return Double.isFinite(number.value())
          && (number.error() <= Passes.VISIBLE * extent
              || Accuracy.excess(number, session.tolerance()) <= 1);
    }
    return !(value instanceof Value.Truth truth) || truth.sure();
  }

  private static Failure undecided() {
    return Failure.noAnswer(
        null,
        "The two sides differ by less than their errors, so the condition cannot be decided.",
        "");
  }

  private <T> Optional<T> attempt(long point, Expr expr, Supplier<T> work) {
    try {
      return Optional.of(work.get());
    } catch (Failure failure) {
      synchronized (failures) {
        failures.put(point, failure.at(expr.span()));
      }
      return Optional.empty();
    }
  }

  /** Notes that a condition is undecided over an area, and not only along a border. */
  void undecidedArea(Expr condition) {
    failures.put(count++, undecided().at(condition.span()));
  }

  /** Throws if no point had a value, and otherwise gives the warnings. */
  void report(Span span) {
    if (!failures.isEmpty() && drawn == 0) {
      throw failures.firstEntry().getValue();
    }
    warn(span);
  }

  /** Gives what was remarked on the way, and warns if some points had no value. */
  void warn(Span span) {
    session.report(query.remarks());
    if (!failures.isEmpty()) {
      session.warn(blank(span, failures.firstEntry().getValue()));
    }
  }

  private static Diagnostic blank(Span span, Failure cause) {
    return Diagnostic.warning(
        span, "Part of this figure is blank, where there is no answer.", cause.sentence());
  }
}
