package org.ecotone.numerics.mesh;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.ecotone.numerics.linear.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The Gauss-Lobatto-Legendre rule and its polynomials, against powers of x. */
class LobattoTest {
  private static double[] powers(Lobatto line, int power) {
    return Arrays.stream(line.nodes).map(x -> Math.pow(x, power)).toArray();
  }

  @Test
  void hasTheTabulatedRuleOfDegreeFour() {
    double x = Math.sqrt(3 / 7.0);
    assertArrayEquals(new double[] {-1, -x, 0, x, 1}, Lobatto.of(4).nodes, 1e-15);
    assertArrayEquals(
        new double[] {0.1, 49 / 90.0, 32 / 45.0, 49 / 90.0, 0.1}, Lobatto.of(4).weights, 1e-15);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 6, 11, 20})
  void isExactBelowTwiceItsDegree(int p) {
    Lobatto line = Lobatto.of(p);
    for (int k = 0; k < 2 * p; k++) {
      assertEquals(
          k % 2 == 0 ? 2.0 / (k + 1) : 0, Vectors.dot(line.weights, powers(line, k)), 1e-14);
    }
  }

  /** The rule gives the square of the Legendre polynomial 2/p, where its integral is 2/(2p + 1). */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 6, 11})
  void missesTwiceItsDegreeByTheKnownRemainder(int p) {
    Lobatto line = Lobatto.of(p);
    double leading = CombinatoricsUtils.binomialCoefficientDouble(2 * p, p) / Math.pow(2, p);
    assertEquals(
        (2.0 / p - 2.0 / (2 * p + 1)) / (leading * leading),
        Vectors.dot(line.weights, powers(line, 2 * p)) - 2.0 / (2 * p + 1),
        1e-14);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 7, 20})
  void interpolatesAndDifferentiatesItsOwnDegree(int p) {
    Lobatto line = Lobatto.of(p);
    double[] values = powers(line, p);
    for (double x : new double[] {-1, -0.83, 0, 0.99}) {
      assertEquals(Math.pow(x, p), Vectors.dot(line.basis(x), values), 1e-14);
    }
    for (int i = 0; i <= p; i++) {
      assertEquals(p * Math.pow(line.nodes[i], p - 1), Vectors.dot(line.slopes[i], values), 1e-11);
    }
  }

  /** x³ = (3·P₁ + 2·P₃)/5. */
  @Test
  void findsLegendreCoefficients() {
    Lobatto line = Lobatto.of(3);
    assertArrayEquals(
        new double[] {0, 0.6, 0, 0.4},
        Arrays.stream(line.modes).mapToDouble(row -> Vectors.dot(row, powers(line, 3))).toArray(),
        1e-15);
  }
}
