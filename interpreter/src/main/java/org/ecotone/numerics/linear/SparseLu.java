package org.ecotone.numerics.linear;

import java.util.Arrays;
import org.ecotone.runtime.Parallel;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.interfaces.linsol.LinearSolverSparse;
import org.ejml.sparse.FillReducing;
import org.ejml.sparse.csc.factory.LinearSolverFactory_DSCC;

/**
 * EJML's sparse LU on a matrix that is already in a fill-reducing order. EJML always pivots on a
 * column's largest entry, which would spoil that order, so rows are scaled to make the diagonal the
 * likely choice; that rule is our own. A symmetric positive definite matrix goes to {@link
 * SparseCholesky}. One that stays singular when its diagonal is perturbed gives NaN.
 */
final class SparseLu implements SkeletonMatrix {
  /**
   * How much the first row is favoured over the last. Chosen by experiment: less lets pivots stray
   * from the order and fill the factor, and more accepts smaller pivots.
   */
  private static final double FAVOUR = 1e3;

  /** A singular matrix has its diagonal perturbed, at first by a few rounding errors. */
  private static final double LEAST_PERTURBATION = 1e-15;

  /** Each try is a whole factorisation, so the perturbation grows fast. */
  private static final double PERTURBATION_GROWTH = 1e3;

  /** Beyond this, the perturbed matrix no longer stands for the given one. */
  private static final double MAX_PERTURBATION = 1e-6;

  private static final LinearSolver NO_SOLUTION = b -> Arrays.fill(b, Double.NaN);

  /** A smaller matrix is factorised before anyone would want to stop it. */
  private static final int SLOW = 10_000;

  private final SparsePattern pattern;
  private final DMatrixSparseCSC matrix;
  private LinearSolver factors = NO_SOLUTION;

  SparseLu(SparsePattern pattern) {
    this.pattern = pattern;
    int size = pattern.size();
    // The pattern is symmetric, so its rows serve as columns.
    matrix = new DMatrixSparseCSC(size, size, pattern.columns().length);
    matrix.col_idx = pattern.starts();
    matrix.nz_rows = pattern.columns();
    matrix.nz_length = pattern.columns().length;
  }

  @Override
  public void add(int row, int[] columns, double[] values, int from) {
    for (int k = 0; k < columns.length; k++) {
      matrix.nz_values[pattern.find(columns[k], row)] += values[from + k];
    }
  }

  @Override
  public void factor(double[] scale) {
    factors = SparseCholesky.of(pattern, matrix).orElseGet(() -> unsymmetric(scale));
  }

  private LinearSolver unsymmetric(double[] scale) {
    int size = pattern.size();
    double[] values = matrix.nz_values;
    double[] weight = new double[size];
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
    LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj> lu =
        LinearSolverFactory_DSCC.lu(FillReducing.NONE);
    for (double shift = LEAST_PERTURBATION; !decompose(lu, matrix); shift *= PERTURBATION_GROWTH) {
      if (shift > MAX_PERTURBATION) {
        return NO_SOLUTION;
      }
      for (int row = 0; row < size; row++) {
        values[pattern.find(row, row)] += shift / scale[row];
      }
    }
    return b ->
        lu.solve(
            DMatrixRMaj.wrap(size, 1, Vectors.product(b, weight)), DMatrixRMaj.wrap(size, 1, b));
  }

  @Override
  public void solve(double[] b) {
    factors.solve(b);
  }

  static boolean decompose(
      LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj> solver, DMatrixSparseCSC matrix) {
    return matrix.numRows < SLOW
        ? solver.setA(matrix)
        : Parallel.stoppable(() -> solver.setA(matrix));
  }
}
