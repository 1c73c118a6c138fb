package org.ecotone.numerics.time;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.problem.symbolic.Range;

/**
 * The mean densities along a path and its rounding errors, by which two resolutions' paths are
 * compared.
 */
final class PathRecord {
  private static final int MAX_WATCHED = 6;

  /** Paths agree while their means differ by less than this share of the greatest so far. */
  private static final double ALIKE = 0.05;

  /** A sudden change may come this share of the elapsed time earlier or later. */
  private static final double DELAY = 1e-3;

  /** An error this large has left the range where the linearised equations could tell its fate. */
  private static final double NONLINEAR = 0.05;

  /** The first {@code count} rows, each a time, an error and the means. Rows never change. */
  record Samples(double[][] rows, int count) {
    /** The last row at or before a time. */
    int floor(double time) {
      int found =
          Arrays.binarySearch(
              rows, 0, count, new double[] {time}, Comparator.comparingDouble(row -> row[0]));
      return Math.max(0, found >= 0 ? found : -found - 2);
    }
  }

  private static final int FIRST_MEAN = 2;

  private double[][] rows = new double[16][];
  private int count;
  private final double[] heights = new double[FIRST_MEAN + MAX_WATCHED];

  /** The rows before this one agree with the coarser path. */
  private int agreed;

  /** When the errors of the steps first grew so large that the path may have taken another turn. */
  private double astray = Double.POSITIVE_INFINITY;

  void add(AdaptiveIntegrator integrator, ErrorPropagation rounding) {
    DiscreteSystem system = integrator.system();
    List<DofRange> units = system.primaries();
    int stride = 1 + units.size() / (MAX_WATCHED + 1);
    double[] row =
        new double[FIRST_MEAN + Math.min(MAX_WATCHED, (units.size() + stride - 1) / stride)];
    row[0] = integrator.time();
    row[1] = rounding.worst() > NONLINEAR ? Double.POSITIVE_INFINITY : rounding.size();
    if (rounding.worstOfSteps() > NONLINEAR && count > 0) {
      astray = Math.min(astray, rows[count - 1][0]);
    }
    for (int k = FIRST_MEAN; k < row.length; k++) {
      row[k] = system.mean(units.get((k - FIRST_MEAN) * stride), integrator.state());
    }
    rows = count < rows.length ? rows : Arrays.copyOf(rows, 2 * count);
    rows[count++] = row;
  }

  Samples samples() {
    return new Samples(rows, count);
  }

  /**
   * Whether its errors stayed small up to this time. Near a separatrix two paths can err to the
   * same side, and then agree all the way to the wrong end.
   */
  boolean isSure(double time) {
    return time <= astray;
  }

  double rounding(double time) {
    int before = samples().floor(time);
    return rows[before][0] == time
        ? rows[before][1]
        : Math.max(rows[before][1], rows[Math.min(count - 1, before + 1)][1]);
  }

  /**
   * Whether this path keeps near another from {@code onset} to {@code time}, which both have
   * reached.
   */
  boolean agrees(Samples other, double onset, double time) {
    // Rows whose neighbourhood in time is not complete yet wait, so that the verdict does not
    // depend on what was asked before.
    for (; agreed < count && rows[agreed][0] * (1 + DELAY) <= time; agreed++) {
      double[] row = rows[agreed];
      int first = other.floor(row[0] * (1 - DELAY));
      int last = Math.min(other.count() - 1, other.floor(Math.nextDown(row[0] * (1 + DELAY))) + 1);
      for (int k = FIRST_MEAN; k < row.length; k++) {
        heights[k] = Math.max(heights[k], row[k]);
        Range seen = Range.at(other.rows()[first][k]);
        for (int j = first + 1; j <= last; j++) {
          seen = seen.hull(Range.at(other.rows()[j][k]));
        }
        if (row[0] > onset && Range.at(row[k]).beyond(seen) > ALIKE * heights[k]) {
          return false;
        }
      }
    }
    return true;
  }
}
