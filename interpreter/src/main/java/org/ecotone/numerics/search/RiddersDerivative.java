package org.ecotone.numerics.search;

import java.util.function.DoubleFunction;
import org.ecotone.language.eval.Value.Num;

/** A derivative by Richardson extrapolation of differences (Ridders 1982), with its error. */
public final class RiddersDerivative {
  private static final int MAX_ROUNDS = 14;
  private static final double SHRINK = 2.5;

  /**
   * The step that confirms a slope is this much shorter than the last, by a ratio that no period
   * shares.
   */
  private static final double CONFIRMING = 7.3;

  private static final int MAX_RESTARTS = 5;

  /** A slope, and the shortest step and plain difference that it came from. */
  private record Table(Num slope, double step, Num difference) {}

  private RiddersDerivative() {}

  /**
   * {@code side} is 0 for central differences, or the sign of the only direction in which to step.
   */
  public static Num of(
      DoubleFunction<Num> function, double x, double firstStep, int side, double accuracy) {
    double step = firstStep;
    for (int restart = 0; ; restart++) {
      Table table = extrapolated(function, x, step, side, accuracy);
      // Long steps agree with each other where the function is flat on both sides of a narrow
      // feature.
      step = table.step() / CONFIRMING;
      Num check = difference(function, x, step, side);
      Num slope = table.slope();
      double gap = Math.abs(check.value() - slope.value());
      if (gap
          <= check.error() + slope.error() + Math.abs(table.difference().value() - slope.value())) {
        return slope;
      } else if (restart == MAX_RESTARTS) {
        return new Num(slope.value(), slope.error() + gap, slope.scale());
      }
    }
  }

  private static Num difference(DoubleFunction<Num> function, double x, double h, int side) {
    Num high = function.apply(side < 0 ? x : x + h);
    Num low = function.apply(side > 0 ? x : x - h);
    double width = side == 0 ? (x + h) - (x - h) : Math.abs((x + side * h) - x);
    return new Num(
        (high.value() - low.value()) / width,
        2 * (SampledFunction.noise(high) + SampledFunction.noise(low)) / width,
        0);
  }

  private static Table extrapolated(
      DoubleFunction<Num> function, double x, double firstStep, int side, double accuracy) {
    Table best = new Table(new Num(0, Double.POSITIVE_INFINITY, 0), firstStep, Num.exact(0));
    double[] above = new double[0];
    double h = firstStep;
    double scale = function.apply(x).scale() / (30 * firstStep);
    for (int round = 0; round < MAX_ROUNDS; round++) {
      Num plain = difference(function, x, h, side);
      double[] row = new double[Math.min(above.length + 1, 5)];
      row[0] = plain.value();
      for (int order = 1; order < row.length; order++) {
        row[order] =
            row[order - 1]
                + (row[order - 1] - above[order - 1])
                    / (Math.pow(SHRINK, side == 0 ? 2 * order : order) - 1);
        double error =
            Math.max(Math.abs(row[order] - row[order - 1]), Math.abs(row[order] - above[order - 1]))
                + plain.error();
        best =
            error < best.slope().error()
                ? new Table(
                    new Num(row[order], error, Math.max(scale, Math.abs(row[order]))), h, plain)
                : best;
      }
      if (round > 1
          && (best.slope().error() <= accuracy * Math.abs(best.slope().value())
              || plain.error() > best.slope().error())) {
        break;
      }
      above = row;
      h /= SHRINK;
    }
    return best;
  }
}
