package org.ecotone.numerics.linear;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.exception.MathArithmeticException;
import org.apache.commons.math3.exception.MaxCountExceededException;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.RealMatrix;

/**
 * The largest real part of the eigenvalues of a small dense matrix: in closed form up to order two,
 * and otherwise by Commons Math's QR iteration. If that stalls, the result is an upper bound.
 */
public final class SpectralAbscissa {
  private SpectralAbscissa() {}

  /**
   * The same for M·x′ = A·x on some rows and columns, where each row of M has one entry or none.
   * Rows with none are constraints, which are eliminated.
   */
  public static double of(double[][] a, double[][] mass, int[] used) {
    double[][] work = Arrays.stream(a).map(double[]::clone).toArray(double[][]::new);
    int[] evolving = Arrays.stream(used).filter(row -> Vectors.peak(mass[row]) > 0).toArray();
    int[] stored =
        Arrays.stream(evolving)
            .map(
                row ->
                    IntStream.range(0, a.length)
                        .filter(column -> mass[row][column] != 0)
                        .findFirst()
                        .orElseThrow())
            .toArray();
    for (int row : used) {
      if (Vectors.peak(mass[row]) == 0) {
        eliminate(work, row, used, stored);
      }
    }
    double[][] reduced = new double[evolving.length][evolving.length];
    for (int i = 0; i < evolving.length; i++) {
      for (int j = 0; j < evolving.length; j++) {
        reduced[i][j] = work[evolving[i]][stored[j]] / mass[evolving[i]][stored[i]];
      }
    }
    return of(reduced);
  }

  /** NaN if the matrix has an entry that is not finite. */
  public static double of(double[][] matrix) {
    double size = Arrays.stream(matrix).mapToDouble(Vectors::peak).reduce(0, Math::max);
    if (!(size > 0 && Double.isFinite(size))) {
      return size == 0 ? 0 : Double.NaN;
    } else if (matrix.length == 1) {
      return matrix[0][0];
    } else if (matrix.length == 2) {
      double half = (matrix[0][0] - matrix[1][1]) / 2;
      return (matrix[0][0] + matrix[1][1]) / 2
          + Math.sqrt(Math.max(0, half * half + matrix[0][1] * matrix[1][0]));
    }
    try {
      RealMatrix scaled = new Array2DRowRealMatrix(matrix).scalarMultiply(1 / size);
      return size
          * Arrays.stream(new EigenDecomposition(scaled).getRealEigenvalues()).max().orElseThrow();
    } catch (MaxCountExceededException | MathArithmeticException stalled) {
      // Gershgorin's discs give a bound from above.
      return matrix.length * size;
    }
  }

  /** Uses a constraint to remove from the other rows its first unknown that is not stored. */
  private static void eliminate(double[][] work, int row, int[] used, int[] stored) {
    for (int pivot : used) {
      if (work[row][pivot] != 0 && Arrays.stream(stored).noneMatch(kept -> kept == pivot)) {
        for (int other : used) {
          if (other != row) {
            Vectors.add(work[other], -work[other][pivot] / work[row][pivot], work[row]);
          }
        }
        return;
      }
    }
  }
}
