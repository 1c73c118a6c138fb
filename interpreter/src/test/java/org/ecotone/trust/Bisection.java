package org.ecotone.trust;

import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/** Roots by halving, to the last bit. */
final class Bisection {
  private Bisection() {}

  /** Where a condition changes; it must differ at the two ends. */
  static double boundary(DoublePredicate condition, double from, double to) {
    boolean atFrom = condition.test(from);
    Redraw.unless(condition.test(to) != atFrom);
    double a = from;
    double b = to;
    for (int i = 0; i < 200 && Math.abs(b - a) > Math.ulp(b); i++) {
      double middle = (a + b) / 2;
      if (condition.test(middle) == atFrom) {
        a = middle;
      } else {
        b = middle;
      }
    }
    return (a + b) / 2;
  }

  static double root(DoubleUnaryOperator f, double from, double to) {
    return boundary(x -> f.applyAsDouble(x) > 0, from, to);
  }

  /** Every change of sign between equally spaced samples, ascending. */
  static double[] roots(DoubleUnaryOperator f, double from, double to, int samples) {
    DoubleStream.Builder found = DoubleStream.builder();
    double h = (to - from) / samples;
    boolean positive = f.applyAsDouble(from) > 0;
    for (int i = 1; i <= samples; i++) {
      if (f.applyAsDouble(from + i * h) > 0 != positive) {
        found.add(root(f, from + (i - 1) * h, from + i * h));
        positive = !positive;
      }
    }
    return found.build().toArray();
  }
}
