package org.ecotone.numerics.linear;

import java.util.Arrays;
import org.ecotone.runtime.Request;

/**
 * Restarted GMRES, preconditioned on the left by an LU factorisation without fill (Saad 2003,
 * section 10.3). A solve either brings the preconditioned residual below {@link #USABLE} or gives
 * NaN.
 */
final class IncompleteLu implements LinearSolver {
  /** The relative residual sought: near enough to rounding that callers may take it for exact. */
  private static final double TOLERANCE = 1e-11;

  /** Each step keeps one more vector, so a longer cycle costs memory and orthogonalisation. */
  private static final int MAX_ITERATIONS = 250;

  /** A cap on the work spent on a system on which GMRES has stalled. */
  private static final int MAX_RESTARTS = 6;

  /**
   * Replaces a pivot of zero, as a share of its row. It is about the root of the rounding error, so
   * that the preconditioner keeps half its digits.
   */
  private static final double SUBSTITUTE_PIVOT = 1e-8;

  /**
   * Rounding may stall a nearly singular system above the tolerance; past this residual the result
   * is no solution.
   */
  private static final double USABLE = 1e-8;

  private final int size;
  private final int[][] columns;
  private final double[][] values;
  private final double[][] factors;
  private final int[] diagonal;
  private final double[] scale;

  IncompleteLu(BlockPattern blocks, BlockPattern.Entries entries, double[] scale) {
    this.size = blocks.size();
    this.scale = scale;
    columns = new int[size][];
    values = new double[size][];
    factors = new double[size][];
    diagonal = new int[size];
    Arrays.setAll(columns, row -> new int[] {row});
    Arrays.fill(values, new double[1]);
    double[][] dense = new double[0][];
    for (int b = 0; b < blocks.count(); b++) {
      Request.check();
      int[] unknowns = blocks.unknowns(b);
      dense =
          dense.length == unknowns.length ? dense : new double[unknowns.length][unknowns.length];
      entries.fill(b, dense);
      for (int i = 0; i < unknowns.length; i++) {
        merge(unknowns[i], unknowns, dense[i]);
        Arrays.fill(dense[i], 0);
      }
    }
    factor();
  }

  /** Adds a dense row's nonzeros to a sparse one, in unknowns scaled to 1. */
  private void merge(int row, int[] unknowns, double[] dense) {
    int[] all = Arrays.copyOf(columns[row], columns[row].length + unknowns.length);
    int count = columns[row].length;
    for (int j = 0; j < unknowns.length; j++) {
      if (dense[j] != 0 && Arrays.binarySearch(columns[row], unknowns[j]) < 0) {
        all[count++] = unknowns[j];
      }
    }
    int[] merged = Arrays.copyOf(all, count);
    Arrays.sort(merged);
    double[] sums = new double[count];
    for (int k = 0; k < columns[row].length; k++) {
      sums[Arrays.binarySearch(merged, columns[row][k])] = values[row][k];
    }
    for (int j = 0; j < unknowns.length; j++) {
      if (dense[j] != 0) {
        sums[Arrays.binarySearch(merged, unknowns[j])] += dense[j] * scale[unknowns[j]];
      }
    }
    columns[row] = merged;
    values[row] = sums;
  }

  private void factor() {
    int[] position = new int[size];
    Arrays.fill(position, -1);
    for (int i = 0; i < size; i++) {
      double[] row = values[i].clone();
      factors[i] = row;
      diagonal[i] = Arrays.binarySearch(columns[i], i);
      for (int k = 0; k < row.length; k++) {
        position[columns[i][k]] = k;
      }
      for (int k = 0; k < diagonal[i]; k++) {
        int above = columns[i][k];
        row[k] /= factors[above][diagonal[above]];
        for (int j = diagonal[above] + 1; j < columns[above].length; j++) {
          int at = position[columns[above][j]];
          if (at >= 0) {
            row[at] -= row[k] * factors[above][j];
          }
        }
      }
      if (row[diagonal[i]] == 0) {
        row[diagonal[i]] = Math.max(Pivoting.LEAST, SUBSTITUTE_PIVOT * Vectors.peak(values[i]));
      }
      for (int column : columns[i]) {
        position[column] = -1;
      }
    }
  }

  private double[] precondition(double[] x) {
    for (int i = 0; i < size; i++) {
      x[i] -= rowTimes(factors[i], columns[i], x, 0, diagonal[i]);
    }
    for (int i = size - 1; i >= 0; i--) {
      x[i] =
          (x[i] - rowTimes(factors[i], columns[i], x, diagonal[i] + 1, columns[i].length))
              / factors[i][diagonal[i]];
    }
    return x;
  }

  private static double rowTimes(double[] row, int[] at, double[] x, int from, int to) {
    double sum = 0;
    for (int k = from; k < to; k++) {
      sum += row[k] * x[at[k]];
    }
    return sum;
  }

  private double[] apply(double[] x) {
    Request.check();
    double[] y = new double[size];
    for (int i = 0; i < size; i++) {
      y[i] = rowTimes(values[i], columns[i], x, 0, columns[i].length);
    }
    return precondition(y);
  }

  @Override
  public void solve(double[] b) {
    double[] target = precondition(b);
    Krylov.Solved solved = Krylov.gmres(this::apply, target, TOLERANCE, MAX_ITERATIONS);
    double[] x = solved.x();
    double residual = solved.residual();
    for (int restart = 0; restart < MAX_RESTARTS && residual > TOLERANCE; restart++) {
      double[] defect = Vectors.sum(target, -1, apply(x));
      double left = Vectors.norm(defect) / Vectors.norm(target);
      solved = Krylov.gmres(this::apply, defect, TOLERANCE / left, MAX_ITERATIONS);
      Vectors.add(x, 1, solved.x());
      residual = left * solved.residual();
    }
    if (!(residual <= USABLE)) {
      Arrays.fill(x, Double.NaN);
    }
    System.arraycopy(Vectors.product(x, scale), 0, b, 0, size);
  }
}
