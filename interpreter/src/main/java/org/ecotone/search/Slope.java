package org.ecotone.search;

import java.util.function.DoubleFunction;
import org.ecotone.eval.Value.Num;

/** A derivative by Richardson extrapolation of differences (Ridders 1982), with its error. */
public final class Slope {
  private static final int MAX_ROUNDS = 14;
  private static final double SHRINK = 2.5;

  private Slope() {}

  /**
   * {@code side} is 0 for central differences, or the sign of the only direction in which to step.
   */
  public static Num of(
      DoubleFunction<Num> function, double x, double firstStep, int side, double accuracy) {
    Num centre = function.apply(x);
    Num best = new Num(0, Double.POSITIVE_INFINITY, 0);
    double[] above = new double[0];
    double h = firstStep;
    double scale = centre.scale() / (30 * firstStep);
    for (int round = 0; round < MAX_ROUNDS; round++) {
      Num high = side < 0 ? centre : function.apply(x + h);
      Num low = side > 0 ? centre : function.apply(x - h);
      double width = side == 0 ? (x + h) - (x - h) : Math.abs((x + side * h) - x);
      double noise = 2 * (Curve.noise(high) + Curve.noise(low)) / width;
      double[] row = new double[Math.min(above.length + 1, 5)];
      row[0] = (high.value() - low.value()) / width;
      for (int order = 1; order < row.length; order++) {
        row[order] =
            row[order - 1]
                + (row[order - 1] - above[order - 1])
                    / (Math.pow(SHRINK, side == 0 ? 2 * order : order) - 1);
        double error =
            Math.max(Math.abs(row[order] - row[order - 1]), Math.abs(row[order] - above[order - 1]))
                + noise;
        best =
            error < best.error()
                ? new Num(row[order], error, Math.max(scale, Math.abs(row[order])))
                : best;
      }
      if (round > 1
          && (best.error() <= accuracy * Math.abs(best.value()) || noise > best.error())) {
        break;
      }
      above = row;
      h /= SHRINK;
    }
    return best;
  }
}
