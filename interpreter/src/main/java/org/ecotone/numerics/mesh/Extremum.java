package org.ecotone.numerics.mesh;

import java.util.Comparator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ecotone.numerics.linear.Vectors;

/** The largest value of a profile, and the cell where it lies. */
public record Extremum(double value, int cell) {
  private static final int CANDIDATES = 8;

  /** A cell that leaves out this share of the peak holds a jump, and its polynomial overshoots. */
  private static final double JUMP = 1e-3;

  /**
   * Climbs from the highest node of each of the highest cells. {@code sign} is −1 for the lowest
   * value.
   */
  public static Extremum of(ElementFunction profile, double sign) {
    double[][] values = profile.values();
    int[] top = new int[values.length];
    double jump = JUMP * profile.peak();
    for (int c = 0; c < values.length; c++) {
      for (int local = 0; local < values[c].length; local++) {
        top[c] = sign * values[c][local] > sign * values[c][top[c]] ? local : top[c];
      }
    }
    return IntStream.range(0, values.length)
        .filter(profile::covers)
        .boxed()
        .sorted(Comparator.comparingDouble(c -> -sign * values[c][top[c]]))
        .limit(Math.max(CANDIDATES, profile.mesh().dimension() == 1 ? values.length : 0))
        .map(
            c ->
                new Extremum(
                    profile.truncation(c) > jump
                        ? values[c][top[c]]
                        : sign * climb(profile.mesh(), Vectors.scaled(sign, values[c]), top[c]),
                    c))
        .max(
            Comparator.<Extremum>comparingDouble(extremum -> sign * extremum.value())
                .thenComparingDouble(extremum -> -profile.truncation(extremum.cell())))
        .orElse(new Extremum(Double.NaN, 0));
  }

  /**
   * A compass search: Commons Math has no bounded optimiser for one dimension, or for a triangle.
   */
  private static double climb(Mesh mesh, double[] nodal, int start) {
    double[] at = mesh.reference(start);
    double best = nodal[start];
    double step = 0.25;
    ToDoubleFunction<double[]> polynomial = mesh.interpolant(nodal);
    for (int round = 0; round < 2000 && step > 1e-9 && at.length > 0; round++) {
      boolean moved = false;
      for (int move = 0; move < 2 * at.length; move++) {
        double[] trial = at.clone();
        trial[move / 2] += move % 2 == 0 ? step : -step;
        trial = mesh.clamp(trial);
        double value = polynomial.applyAsDouble(trial);
        if (value > best) {
          best = value;
          at = trial;
          moved = true;
        }
      }
      step *= moved ? 1 : 0.5;
    }
    return best;
  }
}
