package org.ecotone.numerics.linear;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.interfaces.linsol.LinearSolverSparse;
import org.ejml.sparse.FillReducing;
import org.ejml.sparse.csc.factory.LinearSolverFactory_DSCC;

/**
 * EJML's Cholesky factorisation, several times cheaper than its LU. It serves a matrix that is
 * symmetric and positive definite but for rows that only fix one value, as a lone diffusing
 * species' is.
 */
final class SparseCholesky {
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
    LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj> cholesky =
        LinearSolverFactory_DSCC.cholesky(FillReducing.NONE);
    if (!SparseLu.decompose(cholesky, upper)) {
      return Optional.empty();
    }
    return Optional.of(
        b -> {
          double[] rest = b.clone();
          for (int column = 0; column < size; column++) {
            for (int k = starts[column]; !free[column] && k < starts[column + 1]; k++) {
              rest[rows[k]] -= free[rows[k]] ? values[k] * b[column] / diagonal[column] : 0;
            }
          }
          cholesky.solve(DMatrixRMaj.wrap(size, 1, rest), DMatrixRMaj.wrap(size, 1, b));
        });
  }
}
