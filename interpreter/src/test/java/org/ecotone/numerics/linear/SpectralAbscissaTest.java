package org.ecotone.numerics.linear;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Matrices whose eigenvalues are known. */
class SpectralAbscissaTest {
  @Test
  void ofOrderTwo() {
    assertEquals(3, SpectralAbscissa.of(new double[][] {{1, 2}, {2, 1}}), 1e-15);
    assertEquals(-0.5, SpectralAbscissa.of(new double[][] {{0, 1}, {-4, -1}}), 1e-15);
  }

  /** The companion matrix of (z + 5)(z² + 2z + 10), whose roots are −5 and −1 ± 3i. */
  @ParameterizedTest
  @ValueSource(doubles = {1, 1e-100, 1e100})
  void ofAComplexPairAtAnyScale(double scale) {
    double[][] matrix = {{0, 1, 0}, {0, 0, 1}, {-50, -20, -7}};
    Arrays.setAll(matrix, i -> Vectors.scaled(scale, matrix[i]));
    assertEquals(-1, SpectralAbscissa.of(matrix) / scale, 1e-12);
  }

  @Test
  void anUndefinedEntryGivesNoNumber() {
    assertEquals(Double.NaN, SpectralAbscissa.of(new double[][] {{1, Double.NaN}, {0, 1}}));
  }

  /** 2·u′ = −u + 3·v with 0 = u − 2·v leaves u′ = u/4. The third unknown is not in use. */
  @Test
  void eliminatesConstraints() {
    double[][] a = {{-1, 3, 7}, {1, -2, 7}, {7, 7, 7}};
    double[][] mass = {{2, 0, 0}, {0, 0, 0}, {0, 0, 1}};
    assertEquals(0.25, SpectralAbscissa.of(a, mass, new int[] {0, 1}), 1e-15);
  }
}
