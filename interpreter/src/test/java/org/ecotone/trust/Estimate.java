package org.ecotone.trust;

import java.util.function.DoubleUnaryOperator;

/** A reference value with a bound on its absolute error. */
record Estimate(double value, double bound) {
  private static final double ROUNDING = 2e-14;

  /** A closed form without cancellation. */
  static Estimate exact(double value) {
    return rounded(value, value);
  }

  /** A closed form whose terms, of about this size, may cancel. */
  static Estimate rounded(double value, double size) {
    return new Estimate(value, ROUNDING * Math.max(Math.abs(value), Math.abs(size)));
  }

  Estimate times(double factor) {
    return new Estimate(value * factor, bound * Math.abs(factor));
  }

  Estimate plus(Estimate other) {
    return new Estimate(value + other.value, bound + other.bound);
  }

  /** A smooth function of this value. */
  Estimate map(DoubleUnaryOperator f) {
    double image = f.applyAsDouble(value);
    double above = Math.abs(f.applyAsDouble(value + bound) - image);
    double below = Math.abs(f.applyAsDouble(value - bound) - image);
    return new Estimate(image, Math.max(above, below) + ROUNDING * Math.abs(image));
  }
}
