package org.ecotone.query;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.language.eval.Value;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.language.model.Kind;
import org.ecotone.language.model.Signature;
import org.ecotone.numerics.search.RiddersDerivative;
import org.ecotone.numerics.search.SampledFunction;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;
import org.ecotone.syntax.Expr;

/** The slope of any answer in a parameter, by extrapolated differences. */
final class DerivativeQuestion implements Question {
  /** A derivative's first step, as a share of its variable. */
  private static final double FIRST_STEP = 0.03;

  @Override
  public Signature signature() {
    return new Signature(
        "derivative",
        "e, p",
        Signature.Syntax.VARIES_SECOND,
        Kind.NUMBER,
        Kind.NUMBER,
        Kind.NUMBER);
  }

  @Override
  public Help help() {
    return new Help(
        "derivative(e, p)",
        "de/dp: the sensitivity of an answer to a parameter; one-sided where only one side makes sense.",
        Help.VOLE + "show derivative(mean(vole), L)");
  }

  @Override
  public Value answer(QueryContext query, Expr.Call call, Context context) {
    Evaluator evaluator = query.evaluator();
    Expr.Name variable = (Expr.Name) call.arguments().get(1);
    double x = evaluator.number(variable, context).value();
    double accuracy = query.accuracy();
    Map<Double, Num> known = new HashMap<>();
    Sampling sampling =
        new Sampling(
            query,
            call.arguments().subList(0, 1),
            variable,
            context,
            inner -> evaluator.number(call.arguments().get(0), inner));
    DoubleFunction<Num> function =
        at -> known.computeIfAbsent(at, key -> sampling.at(at, Math.max(1e-13, 1e-3 * accuracy)));
    Num centre = function.apply(x);
    double step = x == 0 ? naturalStep(function, centre) : FIRST_STEP * Math.abs(x);
    step = plainStep(sampling, x, step);
    while (Math.abs(step) > 1e-4 * Math.abs(x)
        && x != 0
        && !(works(function, x + step) && works(function, x - step))
        && works(function, x * (1 + 1e-5))
        && works(function, x * (1 - 1e-5))) {
      step /= 4;
    }
    int side = !works(function, x - step) ? 1 : !works(function, x + step) ? -1 : 0;
    Num slope = RiddersDerivative.of(function, x, step, side, accuracy);
    if (side == 0 && hasKink(function, x, step, slope)) {
      if (x == 0) {
        return RiddersDerivative.of(function, x, step, 1, accuracy);
      }
      throw Failure.noAnswer(
          call.span(),
          "There is no derivative at "
              + variable.id()
              + " = "
              + Digits.brief(x)
              + ": the slopes on its two sides differ.",
          "Ask a little to one side.");
    }
    return slope;
  }

  /**
   * A step, no longer than {@code longest}, over which the formulas and the solutions are plain.
   */
  private static double plainStep(Sampling sampling, double x, double longest) {
    for (Range range :
        List.of(
            new Range(x - longest, x + longest),
            new Range(x, x + longest),
            new Range(x - longest, x))) {
      DoubleFunction<Num> rough = at -> sampling.at(at, SampledFunction.ROUGH);
      if (works(rough, range.low()) && works(rough, range.high())) {
        // The nearest few landmarks lie about one feature's width away.
        return sampling.landmarks(range, Searches.MANY).stream()
            .mapToDouble(mark -> Math.abs(mark - x))
            .sorted()
            .skip(4)
            .findFirst()
            .orElse(longest);
      }
    }
    return longest;
  }

  /**
   * At zero a parameter has no size of its own, so the step is one that changes the answer by a few
   * per cent.
   */
  private static double naturalStep(DoubleFunction<Num> function, Num centre) {
    double step = 0.03;
    for (int i = 0; i < 12 && step > 1e-12 && step < 1e12; i++) {
      double change =
          works(function, step)
              ? Math.abs(function.apply(step).value() - centre.value()) / centre.scale()
              : 1;
      if (!Double.isFinite(change) || change == 0 || (change > 1e-4 && change < 0.2)) {
        break;
      }
      step *= change < 0.2 ? 30 : 1 / 20.0;
    }
    return step;
  }

  /** At a kink the second difference shrinks only as fast as the step. */
  private static boolean hasKink(DoubleFunction<Num> function, double x, double step, Num slope) {
    DoubleUnaryOperator bend =
        h -> {
          Num sum =
              function.apply(x + h).plus(function.apply(x - h)).plus(function.apply(x).times(-2));
          return Math.max(0, Math.abs(sum.value()) - sum.error() - 1e-15 * sum.scale()) / h;
        };
    double h = step;
    for (int i = 0; i < 12; i++) {
      double before = bend.applyAsDouble(h);
      h /= 2.5;
      if (before <= 1e-7 * slope.scale() || bend.applyAsDouble(h) < 0.7 * before) {
        return false;
      }
    }
    return true;
  }

  private static boolean works(DoubleFunction<Num> function, double x) {
    try {
      return Double.isFinite(function.apply(x).value());
    } catch (Failure failure) {
      return false;
    }
  }
}
