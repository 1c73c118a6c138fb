package org.ecotone.trust;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Densities at the centres of equal cells, continued as their mirror image beyond both ends. */
record Profile(double left, double right, double[] values) {
  private static final int STENCIL = 12;

  static Profile sample(DoubleUnaryOperator f, double left, double right, int cells) {
    double[] values = new double[cells];
    Arrays.setAll(values, i -> f.applyAsDouble(left + (right - left) * (i + 0.5) / cells));
    return new Profile(left, right, values);
  }

  double spacing() {
    return (right - left) / values.length;
  }

  /** Lagrange interpolation through the nearest centres. */
  double at(double x) {
    double position = (x - left) / spacing() - 0.5;
    int first = (int) Math.floor(position) - STENCIL / 2 + 1;
    double sum = 0;
    for (int j = first; j < first + STENCIL; j++) {
      double numerator = 1;
      double denominator = 1;
      for (int k = first; k < first + STENCIL; k++) {
        if (k != j) {
          numerator *= position - k;
          denominator *= j - k;
        }
      }
      int mirrored = j < 0 ? -1 - j : j >= values.length ? 2 * values.length - 1 - j : j;
      sum += values[mirrored] * numerator / denominator;
    }
    return sum;
  }

  double total() {
    return Arrays.stream(values).sum() * spacing();
  }

  /** The total over a disk, of which this is a radius from its centre. */
  double radialTotal() {
    double[] breaks =
        IntStream.rangeClosed(0, 16).mapToDouble(i -> left + (right - left) * i / 16).toArray();
    return Quadrature.integral(r -> 2 * Math.PI * r * at(r), breaks).value();
  }

  /** The one place right of {@code from} where the density passes a level. */
  double crossing(double level, double from) {
    double[] places = Bisection.roots(x -> at(x) - level, from, right, 400);
    Redraw.unless(places.length == 1);
    return places[0];
  }
}
