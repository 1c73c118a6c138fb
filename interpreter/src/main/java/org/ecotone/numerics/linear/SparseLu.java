package org.ecotone.numerics.linear;

import java.util.Arrays;
import org.ecotone.runtime.Parallel;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.interfaces.linsol.LinearSolverSparse;
import org.ejml.sparse.FillReducing;
import org.ejml.sparse.csc.factory.LinearSolverFactory_DSCC;
import org.jspecify.annotations.Nullable;

/**
 * EJML's sparse LU on a matrix that is already in a fill-reducing order. EJML always pivots on a
 * column's largest entry, which would spoil that order, so rows are scaled to make the diagonal the
 * likely choice.
 */
final class SparseLu implements SkeletonMatrix {
  /** How much the first row is favoured over the last. */
  private static final double FAVOUR = 1e3;

  /** A smaller matrix is factorised before anyone would want to stop it. */
  private static final int SLOW = 10_000;

  private final SparsePattern pattern;
  private final DMatrixSparseCSC matrix;
  private final double[] weight;
  private final LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj> lu =
      LinearSolverFactory_DSCC.lu(FillReducing.NONE);

  private @Nullable LinearSolver symmetric;

  SparseLu(SparsePattern pattern) {
    this.pattern = pattern;
    int size = pattern.size();
    // The pattern is symmetric, so its rows serve as columns.
    matrix = new DMatrixSparseCSC(size, size, pattern.columns().length);
    matrix.col_idx = pattern.starts();
    matrix.nz_rows = pattern.columns();
    matrix.nz_length = pattern.columns().length;
    weight = new double[size];
  }

  @Override
  public void add(int row, int[] columns, double[] values, int from) {
    for (int k = 0; k < columns.length; k++) {
      matrix.nz_values[pattern.find(columns[k], row)] += values[from + k];
    }
  }

  @Override
  public void factor(double[] scale) {
    symmetric = SparseCholesky.of(pattern, matrix).orElse(null);
    if (symmetric != null) {
      return;
    }
    int size = pattern.size();
    double[] values = matrix.nz_values;
    for (int column = 0; column < size; column++) {
      for (int k = pattern.starts()[column]; k < pattern.starts()[column + 1]; k++) {
        int row = pattern.columns()[k];
        weight[row] = Math.max(weight[row], Math.abs(values[k]) * scale[column]);
      }
    }
    for (int row = 0; row < size; row++) {
      weight[row] = Math.pow(FAVOUR, -(double) row / size) / (weight[row] > 0 ? weight[row] : 1);
    }
    for (int k = 0; k < matrix.nz_length; k++) {
      values[k] *= weight[pattern.columns()[k]];
    }
    for (double nudge = 1e-15; !decompose(lu, matrix); nudge *= 1e3) {
      if (nudge > 1e-6) {
        Arrays.fill(weight, Double.NaN);
        return;
      }
      for (int row = 0; row < size; row++) {
        values[pattern.find(row, row)] += nudge / scale[row];
      }
    }
  }

  @Override
  public void solve(double[] b) {
    if (symmetric != null) {
      symmetric.solve(b);
    } else if (Double.isNaN(weight[0])) {
      Arrays.fill(b, Double.NaN);
    } else {
      lu.solve(
          DMatrixRMaj.wrap(b.length, 1, Vectors.product(b, weight)),
          DMatrixRMaj.wrap(b.length, 1, b));
    }
  }

  static boolean decompose(
      LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj> solver, DMatrixSparseCSC matrix) {
    return matrix.numRows < SLOW
        ? solver.setA(matrix)
        : Parallel.stoppable(() -> solver.setA(matrix));
  }
}
