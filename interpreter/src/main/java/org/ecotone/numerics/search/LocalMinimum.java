package org.ecotone.numerics.search;

import java.util.OptionalDouble;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;

/**
 * One minimum within its bracket, by Brent's method (Brent 1973, chapter 5).
 *
 * <p>The error of its place is widened until the function is surely higher on both sides. A smooth
 * minimum is then placed better by a Newton step on five-point differences, if the curvature hardly
 * changes over that step (Kantorovich's condition). The constants are our own choices.
 */
final class LocalMinimum {
  /** Brent's method stops at this share of the accuracy, to leave room for widening the error. */
  private static final double TOLERANCE_SHARE = 0.02;

  /** No relative tolerance is tighter: a few dozen roundings. */
  private static final double TIGHTEST = 1e-14;

  /** For the absolute tolerance, a place at zero counts as this share of the bracket. */
  private static final double SIZE_AT_ZERO = 1e-2;

  /** An end is the minimum if the function is no lower this share of the bracket inside it. */
  private static final double END_STEP = 1e-3;

  /** Far more than the few dozen golden sections that the tolerances need. */
  private static final int MAX_EVALUATIONS = 1000;

  /** A jump is at least this share of the scale; less may be noise. */
  private static final double LEAST_JUMP = 1e-3;

  /**
   * A jump also changes the value this many times more than the other side does; a kink does not.
   */
  private static final double JUMP_RATIO = 1e3;

  /** An unconfirmed error grows by this factor: less costs more checks, and more overstates it. */
  private static final double WIDENING = 4;

  /** The first spacing of differences is this share of the place, to be local but above noise. */
  private static final double FIRST_SPACING = 0.02;

  /** It is also at least this many errors of the place, which leaves room for a second spacing. */
  private static final double FIRST_SPACING_IN_ERRORS = 8;

  /** Below this many errors of the place, differences of values are mostly noise. */
  private static final double LEAST_SPACING_IN_ERRORS = 2;

  /** Each spacing is this much shorter than the last, which cuts the truncation about 40 times. */
  private static final double SHRINK = 2.5;

  /** This many spacings take the truncation down by nine orders of magnitude. */
  private static final int MAX_SPACINGS = 7;

  /**
   * The sum of the sizes of the weights in the five-point slope, which is how it magnifies noise.
   */
  private static final double SLOPE_WEIGHTS = 1.5;

  /** For the error of the Newton step, the curvature is taken to change over this many spacings. */
  private static final double CURVATURE_LENGTH = 20;

  /** The most that the curvature may change over the step. At a flat minimum it is 2/3 or more. */
  private static final double CURVATURE_CHANGE = 0.1;

  /** The first three derivatives, and the greatest noise in the values behind them. */
  private record Derivatives(double slope, double curvature, double third, double noise) {}

  private final SampledFunction function;
  private final double point;

  /** The distance from the point within which the iteration stopped. */
  private final double tolerance;

  private LocalMinimum(SampledFunction function, double point, double tolerance) {
    this.function = function;
    this.point = point;
    this.tolerance = tolerance;
  }

  /** {@code start} is the lowest sample of the bracket, and may be one of its ends. */
  static LocalMinimum of(SampledFunction function, double low, double start, double high) {
    double relative = Math.max(TIGHTEST, TOLERANCE_SHARE * function.accuracy());
    double absolute = relative * SIZE_AT_ZERO * (high - low);
    if (start == low || start == high) {
      double inside = start + END_STEP * (start == low ? high - low : low - high);
      if (function.fine(inside).value() >= function.fine(start).value()) {
        return new LocalMinimum(function, start, absolute);
      }
    }
    double x =
        new BrentOptimizer(relative, absolute)
            .optimize(
                new MaxEval(MAX_EVALUATIONS),
                new UnivariateObjectiveFunction(at -> function.fine(at).value()),
                GoalType.MINIMIZE,
                new SearchInterval(low, high, start))
            .getPoint();
    // Brent's method stops once both ends of its bracket are within twice the tolerance.
    return new LocalMinimum(function, x, 2 * (relative * Math.abs(x) + absolute));
  }

  double point() {
    return point;
  }

  /** The function at the point found. */
  Estimate sample() {
    return function.fine(point);
  }

  /** The least value, whose error includes how much the function changes within the tolerance. */
  Estimate value() {
    Estimate there = sample();
    if (point - tolerance < function.from() || point + tolerance > function.to()) {
      return there;
    }
    double left = Math.abs(function.fine(point - tolerance).value() - there.value());
    double right = Math.abs(function.fine(point + tolerance).value() - there.value());
    double gentler = Math.min(left, right);
    double steeper = Math.max(left, right);
    // At a jump only the gentler side says how much lower the function could get.
    double change = steeper > LEAST_JUMP * there.scale() + JUMP_RATIO * gentler ? gentler : steeper;
    // A minimum of zero has no size of its own, so it is measured against the function's rise.
    double scale =
        Math.abs(there.value()) > change
            ? there.scale()
            : Math.max(there.scale(), highest() - there.value());
    return new Estimate(there.value(), there.error() + change, scale);
  }

  private double highest() {
    return function.values().stream()
        .mapToDouble(Estimate::value)
        .filter(Double::isFinite)
        .max()
        .orElse(0);
  }

  /** The place, as well as it can be found. */
  Estimate place() {
    Estimate compared = placeByComparison();
    boolean atEnd = point == function.from() || point == function.to();
    return atEnd || compared.error() <= function.accuracy() * Math.abs(point)
        ? compared
        : stationaryPoint(compared);
  }

  /** The point found, within a distance at which the function is surely higher on both sides. */
  Estimate placeByComparison() {
    Estimate there = sample();
    double span = function.span();
    double radius = tolerance;
    while (radius < span && !(isHigher(point - radius, there) && isHigher(point + radius, there))) {
      radius *= WIDENING;
    }
    return new Estimate(
        point, Math.min(radius, span), Math.abs(point) > radius ? Math.abs(point) : span);
  }

  private boolean isHigher(double x, Estimate there) {
    return x < function.from() || x > function.to() || function.fine(x).isAbove(there);
  }

  /**
   * Comparing values finds a smooth minimum only to the square root of their error; the zero of the
   * slope does better. Its truncation is judged by the move from one spacing to the next.
   */
  private Estimate stationaryPoint(Estimate compared) {
    Estimate best = compared;
    // The differences take two spacings to each side.
    double room = Math.min(point - function.from(), function.to() - point) / 2;
    double h =
        Math.min(
            room,
            Math.max(
                FIRST_SPACING_IN_ERRORS * compared.error(),
                FIRST_SPACING * Math.min(function.span(), compared.scale())));
    OptionalDouble previous = OptionalDouble.empty();
    for (int i = 0; i < MAX_SPACINGS && h > LEAST_SPACING_IN_ERRORS * compared.error(); i++) {
      Derivatives local = derivatives(h);
      double vertex = point - local.slope() / local.curvature();
      double move = vertex - point;
      if (previous.isPresent()
          && Math.abs(local.third() * move) < CURVATURE_CHANGE * local.curvature()
          && Math.abs(move) < compared.error()) {
        double error =
            Math.abs(vertex - previous.getAsDouble())
                + SLOPE_WEIGHTS * local.noise() / (h * local.curvature())
                + move * move / (CURVATURE_LENGTH * h);
        best = error < best.error() ? new Estimate(vertex, error, compared.scale()) : best;
      }
      if (best.error() <= function.accuracy() * best.scale()) {
        break;
      }
      previous = OptionalDouble.of(vertex);
      h /= SHRINK;
    }
    return best;
  }

  /** The central differences of fourth order (Fornberg 1988, table 1). */
  private Derivatives derivatives(double h) {
    double[] f = new double[5];
    double noise = 0;
    for (int k = -2; k <= 2; k++) {
      Estimate sample = function.fine(point + k * h);
      f[k + 2] = sample.value();
      noise = Math.max(noise, sample.noise());
    }
    return new Derivatives(
        (f[0] - 8 * f[1] + 8 * f[3] - f[4]) / (12 * h),
        (16 * (f[1] + f[3]) - f[0] - f[4] - 30 * f[2]) / (12 * h * h),
        (f[4] - 2 * f[3] + 2 * f[1] - f[0]) / (2 * h * h * h),
        noise);
  }
}
