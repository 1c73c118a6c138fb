package org.ecotone.numerics.linear;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.interfaces.linsol.LinearSolverSparse;
import org.ejml.sparse.FillReducing;
import org.ejml.sparse.csc.factory.LinearSolverFactory_DSCC;

/**
 * EJML's Cholesky factorisation, several times cheaper than its LU. It serves a matrix that is
 * symmetric and positive definite but for rows that only fix one value, as that of one diffusing
 * field is. Any other matrix is declined.
 */
final class SparseCholesky {
  /** Mirror entries may differ by this share of their diagonals, since assembly rounds each. */
  private static final double ROUNDING = 1e-13;

  private SparseCholesky() {}

  static Optional<LinearSolver> of(SparsePattern pattern, DMatrixSparseCSC matrix) {
    int size = pattern.size();
    int[] starts = pattern.starts();
    int[] rows = pattern.columns();
    double[] values = matrix.nz_values;
    double[] diagonal = new double[size];
    boolean[] free = new boolean[size];
    for (int column = 0; column < size; column++) {
      diagonal[column] = values[pattern.find(column, column)];
      if (!(diagonal[column] > 0)) {
        return Optional.empty();
      }
      for (int k = starts[column]; k < starts[column + 1]; k++) {
        free[rows[k]] |= rows[k] != column && values[k] != 0;
      }
    }
    LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj> cholesky =
        LinearSolverFactory_DSCC.cholesky(FillReducing.NONE);
    Optional<DMatrixSparseCSC> upper = upperTriangle(pattern, values, diagonal, free);
    if (upper.isEmpty() || !SparseLu.decompose(cholesky, upper.get())) {
      return Optional.empty();
    }
    return Optional.of(
        b -> {
          // The columns of the fixed values move to the right-hand side.
          double[] rest = b.clone();
          for (int column = 0; column < size; column++) {
            for (int k = starts[column]; !free[column] && k < starts[column + 1]; k++) {
              rest[rows[k]] -= free[rows[k]] ? values[k] * b[column] / diagonal[column] : 0;
            }
          }
          cholesky.solve(DMatrixRMaj.wrap(size, 1, rest), DMatrixRMaj.wrap(size, 1, b));
        });
  }

  /** The diagonal and the entries above it between free unknowns, if those are symmetric. */
  private static Optional<DMatrixSparseCSC> upperTriangle(
      SparsePattern pattern, double[] values, double[] diagonal, boolean[] free) {
    int size = pattern.size();
    int[] starts = pattern.starts();
    int[] rows = pattern.columns();
    DMatrixSparseCSC upper = new DMatrixSparseCSC(size, size, (rows.length + size) / 2);
    for (int column = 0; column < size; column++) {
      for (int k = starts[column]; k < starts[column + 1] && rows[k] <= column; k++) {
        int row = rows[k];
        if (row == column || (free[row] && free[column])) {
          if (!(Math.abs(values[k] - values[pattern.find(row, column)])
              <= ROUNDING * Math.sqrt(diagonal[row] * diagonal[column]))) {
            return Optional.empty();
          }
          upper.nz_rows[upper.nz_length] = row;
          upper.nz_values[upper.nz_length++] = values[k];
        }
      }
      upper.col_idx[column + 1] = upper.nz_length;
    }
    return Optional.of(upper);
  }
}
