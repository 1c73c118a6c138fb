package org.ecotone.trust;

/** Bessel functions of the first kind and whole order, from Bessel's integral. */
final class Bessel {
  private Bessel() {}

  /** The integrand is periodic, so the midpoint rule is exact to rounding with so many points. */
  static double value(int order, double x) {
    int points = 30 + order + (int) x;
    return Quadrature.midpoints(a -> Math.cos(order * a - x * Math.sin(a)), points, 0, Math.PI)
        / Math.PI;
  }

  static double firstZero(int order) {
    return Bisection.roots(x -> value(order, x), order + 1, 2 * order + 4, order + 4)[0];
  }

  /** The positive zeros of the derivative below a limit. None is below the order. */
  static double[] turningPoints(int order, double limit) {
    return Bisection.roots(
        x -> value(Math.abs(order - 1), x) * (order == 0 ? -1 : 1) - value(order + 1, x),
        Math.max(1, order),
        limit,
        1 + (int) limit);
  }
}
