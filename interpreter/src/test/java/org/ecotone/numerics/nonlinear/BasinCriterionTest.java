package org.ecotone.numerics.nonlinear;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.ecotone.Models;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.Linearisation;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.linear.LinearSolver;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Starts inside and outside basins whose boundaries are known. */
class BasinCriterionTest {
  @ParameterizedTest
  @CsvSource({"1.0001, true", "0.9999, true", "1.01, false"})
  void nearnessCountsOnlyBesideTheDistanceToTheNextRoot(double from, boolean linear) {
    DiscreteSystem system = Models.system("species u { growth (1 - u)*(u - 0.99) }");
    double[] start = {from};
    Newton.Root root =
        Newton.solve(system, start, 1, 1e-12, TimeScales.of(system, start, 0)).orElseThrow();
    assertEquals(1, root.state()[0], 1e-10);
    assertEquals(linear, BasinCriterion.isLinear(system, start, root));
  }

  @ParameterizedTest
  @CsvSource({"0.005, true", "0.101, false"})
  void aFocusIsNotReachedFromBeyondItsUnstableCycle(double radius, boolean reached) {
    // In polar form r' = r(r² − 0.01) and θ' = 1, so the cycle has the radius 0.1.
    String excess = "((u - 2)^2 + (v - 2)^2 - 0.01)";
    DiscreteSystem system =
        Models.system(
            "species u { growth (u - 2)*%s - (v - 2) }; species v { growth (v - 2)*%s + (u - 2) }"
                .formatted(excess, excess));
    double[] focus = {2, 2};
    LinearSolver solver = system.factor(Linearisation.steady(focus, 0));
    assertEquals(
        reached,
        BasinCriterion.spiralsIn(system, new double[] {2 + radius, 2}, focus, solver, 0.01));
  }
}
