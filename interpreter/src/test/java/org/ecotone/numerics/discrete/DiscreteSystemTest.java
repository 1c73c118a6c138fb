package org.ecotone.numerics.discrete;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.ecotone.Models;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.mesh.MeshFunction;
import org.ecotone.runtime.Failure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Linear problems whose solutions are polynomials, and the ways in which a system is refused. */
class DiscreteSystemTest {
  /** One Newton step from zero. */
  private static double[] steady(DiscreteSystem system, Mesh.Mode mode) {
    double[] zero = new double[system.size()];
    double[] step = system.residual(zero, 0, false);
    system.factor(new Linearisation(zero, 0, 0, false, mode)).solve(step);
    return step;
  }

  private static double mean(DiscreteSystem system, double[] state) {
    MeshFunction.Sums sums = system.solution(state).fields().values().iterator().next().sums();
    return sums.integral() / sums.area();
  }

  /** −Δu = 1 with u = 0 on the edge. On the triangle, u is a product of its three sides. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          interval(2)                                        | 0.3333333333333333
          polygon((0, 0), (2, 0), (1, sqrt(3)))              | 0.05
          """)
  void solvesPoissonsEquationExactly(String shape, double mean) {
    DiscreteSystem system =
        Models.system(
            "patch p = " + shape + "; species u { diffusion 1; growth 1; boundary value(0) }");
    assertEquals(mean, mean(system, steady(system, Mesh.Mode.SYMMETRIC)), 1e-11);
  }

  /** 0 = 1 − u − mean(u) has u = 1/2; with the mean held at zero, u = 1. */
  @Test
  void scalarsAreCoupledUnlessTheModeHoldsThemStill() {
    DiscreteSystem system =
        Models.system(
            "patch p = interval(1); species u { diffusion 1; boundary outflow(0); growth 1 - u - mean(u) }");
    assertEquals(0.5, mean(system, steady(system, Mesh.Mode.SYMMETRIC)), 1e-13);
    assertEquals(1, mean(system, steady(system, Mesh.Mode.SCALARS_HELD)), 1e-13);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ball(1)     | diffusion 1; growth x*u                           | NotRadial
          box(1,1,1)  | diffusion 1; growth if x < y then u else 0        | NotAligned
          square(1)   | diffusion 1; growth if y < x^3 then u else 0      | CurvedJump
          interval(2) | diffusion 1; growth u; initial 1 - x              | BadInitialValue
          interval(2) | diffusion 1 - x; growth u                         | BrokenGuard
          """)
  void saysWhyAProblemIsRefused(String shape, String body, String cause) {
    String model = "patch p = " + shape + "; species u { boundary outflow(0); " + body + " }";
    Failure failure =
        assertThrows(Failure.class, () -> InitialCondition.state(Models.system(model)));
    assertEquals(cause, failure.reason().orElseThrow().getClass().getSimpleName());
  }

  @Test
  void tracesAFaultToItsTerm() {
    DiscreteSystem system =
        Models.system(
            "patch p = interval(2); species u { diffusion 1; boundary outflow(0); growth sqrt(1 - u) - 2 }");
    assertEquals(
        "This term is undefined at x = 0 at the start.",
        FaultDiagnosis.undefined(system, system.uniform(2), 0).orElseThrow().sentence());
    assertEquals(
        "This term drives `u` below zero at about t = 3.",
        FaultDiagnosis.negative(system, system.uniform(-1), 3).orElseThrow().sentence());
  }
}
