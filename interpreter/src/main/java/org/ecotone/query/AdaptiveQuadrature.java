package org.ecotone.query;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.ecotone.language.eval.Value.Num;

/**
 * The mean of a function by Gauss-Legendre quadrature on panels that are halved until the halves
 * agree with the whole (Davis and Rabinowitz 1984, chapter 6). The error is that disagreement plus
 * the errors of the values. It holds if no first panel hides a feature between its nodes.
 */
final class AdaptiveQuadrature {
  /** Exact to degree 11, so a smooth panel is seldom halved twice. */
  private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(6, 0, 1);

  /** The rule may use this share of the tolerance; the rest is for the errors of the values. */
  private static final double RULE_SHARE = 0.5;

  /** This many halvings leave 1e-12 of a panel, where even a jump no longer counts. */
  private static final int MAX_DEPTH = 40;

  private AdaptiveQuadrature() {}

  /** {@code breaks} are the ends of the first panels, ascending. */
  static Num mean(DoubleFunction<Num> function, double[] breaks, double tolerance) {
    int count = breaks.length - 1;
    List<Num> rough =
        IntStream.range(0, count)
            .mapToObj(i -> panel(function, breaks[i], breaks[i + 1] - breaks[i]))
            .toList();
    double allowed = RULE_SHARE * tolerance * rough.stream().mapToDouble(Num::scale).sum() / count;
    return IntStream.range(0, count)
        .mapToObj(
            i -> refined(function, breaks[i], breaks[i + 1] - breaks[i], rough.get(i), allowed, 0))
        .reduce(Num.exact(0), Num::plus)
        .times(1 / (breaks[count] - breaks[0]));
  }

  private static Num refined(
      DoubleFunction<Num> function,
      double from,
      double length,
      Num whole,
      double allowed,
      int depth) {
    Num left = panel(function, from, length / 2);
    Num right = panel(function, from + length / 2, length / 2);
    double gap = Math.abs(left.value() + right.value() - whole.value());
    if (gap <= Math.max(allowed, left.error() + right.error()) || depth > MAX_DEPTH) {
      return left.plus(right).plus(new Num(0, gap, 0));
    }
    return refined(function, from, length / 2, left, allowed, depth + 1)
        .plus(refined(function, from + length / 2, length / 2, right, allowed, depth + 1));
  }

  private static Num panel(DoubleFunction<Num> function, double from, double length) {
    return IntStream.range(0, RULE.getNumberOfPoints())
        .mapToObj(
            i -> function.apply(from + length * RULE.getPoint(i)).times(length * RULE.getWeight(i)))
        .reduce(Num.exact(0), Num::plus);
  }
}
