package org.ecotone.numerics.linear;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The banded and the sparse factorisations, on difference equations with known solutions. */
class SkeletonMatrixTest {
  private static double[] ones(int size) {
    double[] ones = new double[size];
    Arrays.fill(ones, 1);
    return ones;
  }

  private static SparsePattern chain(int size) {
    int[][] links = new int[size - 1][];
    Arrays.setAll(links, i -> new int[] {i, i + 1});
    return SparsePattern.of(size, links);
  }

  private static SkeletonMatrix blank(boolean banded, int size) {
    return banded ? new BandedLu(size, 1) : new SparseLu(chain(size));
  }

  private static void put(SkeletonMatrix matrix, int row, int column, double value) {
    matrix.add(row, new int[] {column}, new double[] {value}, 0);
  }

  private static SkeletonMatrix tridiagonal(
      boolean banded, int size, double below, double on, double above) {
    SkeletonMatrix matrix = blank(banded, size);
    for (int i = 0; i < size; i++) {
      put(matrix, i, i, on);
      if (i > 0) {
        put(matrix, i, i - 1, below);
        put(matrix, i - 1, i, above);
      }
    }
    matrix.factor(ones(size));
    return matrix;
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theSecondDifferenceOfAParabolaIsConstant(boolean banded) {
    int n = 50;
    double[] b = ones(n);
    tridiagonal(banded, n, -1, 2, -1).solve(b);
    for (int i = 0; i < n; i++) {
      assertEquals((i + 1) * (n - i) / 2.0, b[i], 1e-10);
    }
  }

  /** The gambler's ruin: −x[i−1] + 3·x[i] − 2·x[i+1] = 0, from 0 at one end to 1 at the other. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void solvesAnUnsymmetricSystem(boolean banded) {
    int n = 30;
    double[] b = new double[n];
    b[n - 1] = 2;
    tridiagonal(banded, n, -1, 3, -2).solve(b);
    for (int i = 0; i < n; i++) {
      assertEquals((1 - Math.pow(0.5, i + 1)) / (1 - Math.pow(0.5, n + 1)), b[i], 1e-13);
    }
  }

  /** x[i+1] − x[i−1] = 2 holds for x[i] = i + 1, whose value past the end moves to the right. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void pivotsPastAZeroDiagonal(boolean banded) {
    int n = 20;
    double[] b = Vectors.scaled(2, ones(n));
    b[n - 1] -= n + 1;
    tridiagonal(banded, n, -1, 0, 1).solve(b);
    assertArrayEquals(IntStream.rangeClosed(1, n).asDoubleStream().toArray(), b, 1e-12);
  }

  /** As inverse iteration needs when its shift is an eigenvalue. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aSingularMatrixGivesItsNullVector(boolean banded) {
    double[] b = {1, 0, 0, 0, 0};
    tridiagonal(banded, 5, 1, 0, 1).solve(b);
    assertArrayEquals(new double[] {1, 0, -1, 0, 1}, Vectors.scaled(1 / b[0], b), 1e-10);
  }

  private static Optional<LinearSolver> cholesky(double[][] dense) {
    SparsePattern pattern = chain(dense.length);
    DMatrixSparseCSC matrix =
        new DMatrixSparseCSC(dense.length, dense.length, pattern.columns().length);
    for (int column = 0; column < dense.length; column++) {
      for (int k = pattern.starts()[column]; k < pattern.starts()[column + 1]; k++) {
        matrix.nz_values[k] = dense[pattern.columns()[k]][column];
      }
    }
    return SparseCholesky.of(pattern, matrix);
  }

  @Test
  void choleskyAllowsRowsThatFixAValue() {
    double[] b = {3, 0, 0, 12};
    cholesky(new double[][] {{1, 0, 0, 0}, {-1, 2, -1, 0}, {0, -1, 2, -1}, {0, 0, 0, 2}})
        .orElseThrow()
        .solve(b);
    assertArrayEquals(new double[] {3, 4, 5, 6}, b, 1e-14);
  }

  @Test
  void choleskyDeclinesWhatIsUnsymmetricOrIndefinite() {
    assertTrue(cholesky(new double[][] {{2, -1}, {-1.001, 2}}).isEmpty());
    assertTrue(cholesky(new double[][] {{1, 2}, {2, 1}}).isEmpty());
  }
}
