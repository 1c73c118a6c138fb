package org.ecotone.numerics.linear;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.ecotone.numerics.linear.GridProblems.Medium;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LobpcgTest {
  /** The least mode is a product of sines, on the grid as in the plane. */
  @ParameterizedTest
  @ValueSource(ints = {12, 45, 170})
  void descendsToTheLeastEigenvalueInAFewStepsAtAnySize(int side) {
    FivePointMatrix matrix = GridProblems.diffusion(side, Medium.UNIFORM);
    PaddedGrid grid = matrix.grid();
    double[] vector = GridProblems.noise(matrix, 1);
    Lobpcg iteration = new Lobpcg(matrix, GridProblems.onCells(grid, i -> 4), vector);
    Multigrid cycle = new Multigrid(matrix);
    double exact = 2 * Math.pow(Math.sin(Math.PI / (2 * side)), 2);
    for (int step = 0; step < 10; step++) {
      assertTrue(iteration.advance(cycle) > -1e-12 * exact);
      assertTrue(iteration.value() > exact * (1 - 1e-10));
    }
    assertEquals(exact, iteration.value(), 1e-9 * exact);
    assertTrue(iteration.residual() < 1e-3 * exact);
    assertEquals(
        Math.sin(Math.PI * 0.5 / side) * Math.sin(Math.PI * 5.5 / side) / side,
        Math.abs(vector[grid.index(1, 6)]),
        1e-5 / side);
  }
}
