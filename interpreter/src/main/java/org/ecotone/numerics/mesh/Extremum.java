package org.ecotone.numerics.mesh;

import java.util.Comparator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ecotone.numerics.linear.Vectors;

/**
 * The largest or least value of a function on a mesh, and the cell where it lies. It is at least as
 * extreme as every node. Between the nodes it is sought by compass search (Kolda, Lewis and Torczon
 * 2003), which is local.
 */
public record Extremum(double value, int cell) {
  /** Off one axis, only so many of the highest cells are searched: about all round one vertex. */
  private static final int CANDIDATES = 8;

  /** In the reference cell, about the distance between nodes. */
  private static final double FIRST_STEP = 0.25;

  /** A peak is flat to second order, so placing it to this gives its height to rounding. */
  private static final double LAST_STEP = 1e-9;

  /** A cap on the work, since compass search crawls along a ridge that lies askew. */
  private static final int MAX_ROUNDS = 2000;

  /** A cell that leaves out this share of the peak holds a jump, and its polynomial overshoots. */
  private static final double JUMP = 1e-3;

  /**
   * Climbs from the highest node of each of the highest cells. {@code sign} is −1 for the lowest
   * value. The value is NaN if the function has no support.
   */
  public static Extremum of(ElementFunction function, double sign) {
    double[][] values = function.values();
    int[] top = new int[values.length];
    double jump = JUMP * function.peak();
    for (int c = 0; c < values.length; c++) {
      for (int local = 0; local < values[c].length; local++) {
        top[c] = sign * values[c][local] > sign * values[c][top[c]] ? local : top[c];
      }
    }
    return IntStream.range(0, values.length)
        .filter(function::covers)
        .boxed()
        .sorted(Comparator.comparingDouble(c -> -sign * values[c][top[c]]))
        .limit(Math.max(CANDIDATES, function.mesh().dimension() == 1 ? values.length : 0))
        .map(
            c ->
                new Extremum(
                    function.truncation(c) > jump
                        ? values[c][top[c]]
                        : sign * climb(function.mesh(), Vectors.scaled(sign, values[c]), top[c]),
                    c))
        .max(
            Comparator.<Extremum>comparingDouble(extremum -> sign * extremum.value())
                .thenComparingDouble(extremum -> -function.truncation(extremum.cell())))
        .orElse(new Extremum(Double.NaN, 0));
  }

  /**
   * A compass search: Commons Math has no bounded optimiser for one dimension, or for a triangle.
   */
  private static double climb(Mesh mesh, double[] nodal, int start) {
    double[] at = mesh.reference(start);
    double best = nodal[start];
    double step = FIRST_STEP;
    ToDoubleFunction<double[]> polynomial = mesh.interpolant(nodal);
    for (int round = 0; round < MAX_ROUNDS && step > LAST_STEP && at.length > 0; round++) {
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
