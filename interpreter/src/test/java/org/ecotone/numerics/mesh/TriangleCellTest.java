package org.ecotone.numerics.mesh;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.ecotone.numerics.linear.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The reference triangle, against monomials. */
class TriangleCellTest {
  private static double[] monomial(TriangleCell cell, int a, int b) {
    return Arrays.stream(cell.nodes)
        .mapToDouble(node -> Math.pow(node[0], a) * Math.pow(node[1], b))
        .toArray();
  }

  private static double[] apply(double[][] table, double[] nodal) {
    return Arrays.stream(table).mapToDouble(row -> Vectors.dot(row, nodal)).toArray();
  }

  private static double integralOfProduct(TriangleCell cell, double[] f, double[] g) {
    double[][] values = cell.atPoints.values();
    return Vectors.dot(cell.weights, Vectors.product(apply(values, f), apply(values, g)));
  }

  /** The integral of xᵃ·yᵇ is a!·b!/(a + b + 2)!. */
  @ParameterizedTest
  @ValueSource(ints = {2, 5, 8})
  void integratesProductsOfItsPolynomials(int p) {
    TriangleCell cell = TriangleCell.of(p);
    for (int k = 0; k <= p; k++) {
      double exact =
          CombinatoricsUtils.factorialDouble(p + k)
              * CombinatoricsUtils.factorialDouble(p - k)
              / CombinatoricsUtils.factorialDouble(2 * p + 2);
      assertEquals(
          exact, integralOfProduct(cell, monomial(cell, p, 0), monomial(cell, k, p - k)), 1e-15);
    }
  }

  @Test
  void differentiatesItsPolynomials() {
    TriangleCell cell = TriangleCell.of(5);
    double[] f = monomial(cell, 2, 3);
    assertArrayEquals(Vectors.scaled(2, monomial(cell, 1, 3)), apply(cell.atNodes.byX(), f), 1e-13);
    assertArrayEquals(Vectors.scaled(3, monomial(cell, 2, 2)), apply(cell.atNodes.byY(), f), 1e-13);
  }

  /** A mean square of a quarter, on an area of a half. */
  @Test
  void dubinersPolynomialsAreOrthogonal() {
    TriangleCell cell = TriangleCell.of(5);
    double[][] modes = new double[cell.size][];
    Arrays.setAll(
        modes,
        m -> Arrays.stream(cell.nodes).mapToDouble(at -> Dubiner.at(at, 5).values()[m]).toArray());
    for (int i = 0; i < cell.size; i++) {
      for (int j = 0; j <= i; j++) {
        assertEquals(i == j ? 0.125 : 0, integralOfProduct(cell, modes[i], modes[j]), 1e-14);
      }
    }
  }
}
