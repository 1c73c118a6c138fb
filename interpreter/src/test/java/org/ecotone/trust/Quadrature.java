package org.ecotone.trust;

import java.util.function.DoubleUnaryOperator;

/** Romberg's rule on midpoints, which never samples a jump at a break. */
final class Quadrature {
  private Quadrature() {}

  /** The integral from the first break to the last of a function that is smooth between them. */
  static Estimate integral(DoubleUnaryOperator f, double... breaks) {
    return Richardson.romberg(6, refinement -> new double[] {midpoints(f, 8 * refinement, breaks)})[
        0];
  }

  static double midpoints(DoubleUnaryOperator f, int cells, double... breaks) {
    double sum = 0;
    for (int piece = 1; piece < breaks.length; piece++) {
      double h = (breaks[piece] - breaks[piece - 1]) / cells;
      double part = 0;
      for (int i = 0; i < cells; i++) {
        part += f.applyAsDouble(breaks[piece - 1] + (i + 0.5) * h);
      }
      sum += h * part;
    }
    return sum;
  }
}
