package org.ecotone.numerics.eigen;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Optional;
import org.ecotone.Models;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.problem.Problem;
import org.ecotone.problem.failure.EigenFailure;
import org.ecotone.runtime.Failure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Principal eigenpairs with closed forms. */
class PrincipalEigenpairTest {
  private static DiscreteSystem system(String model, Resolution resolution) {
    Problem problem = Models.problem(model);
    return new DiscreteSystem(
        problem, Meshes.plan(problem, Solution.EMPTY, resolution, true), Solution.EMPTY);
  }

  /** The eigenvalues are 1 and −4, and the first has the vector (1, 1/2). */
  @ParameterizedTest
  @ValueSource(doubles = {1, -4, -100, 1e3})
  void findsThePerronRootFromAnyEstimate(double estimate) {
    DiscreteSystem system =
        Models.system("species u { growth 4*v - u }; species v { growth 1.5*u - 2*v }");
    PrincipalEigenpair pair = PrincipalEigenpair.of(system, estimate);
    assertEquals(1, pair.value(), 1e-12);
    double[] vector = system.state(pair.vector());
    assertEquals(0.5, vector[1] / vector[0], 1e-10);
  }

  @Test
  void driftLowersTheRateByAQuarterOfItsSquare() {
    Resolution resolution = new Resolution(3);
    DiscreteSystem system =
        system(
            "patch p = interval(1); species u { diffusion 1; drift 4; growth 3*u; boundary absorbing }",
            resolution);
    PrincipalEigenpair pair = PrincipalEigenpair.resolve(system, resolution);
    assertEquals(3 - Math.PI * Math.PI - 4, pair.value(), 1e-9);
    assertTrue(pair.meshes().cellCount() <= 8, pair.meshes().cellCount() + " cells");
  }

  @Test
  void refinesUntilTheGroundStateOfAnOscillatorIsResolved() {
    // The ground state of u'' − ω²x²u is exp(−ωx²/2), with the eigenvalue −ω.
    String model =
        "patch p = interval(2); species u { diffusion 1; growth -400^2*(x - 0.9)^2*u; boundary absorbing }";
    Resolution resolution = new Resolution(2);
    PrincipalEigenpair pair = PrincipalEigenpair.resolve(system(model, resolution), resolution);
    assertEquals(-400, pair.value(), 1e-6);
    assertTrue(pair.meshes().cellCount() <= 40, pair.meshes().cellCount() + " cells");
  }

  @Test
  void anInfiniteCoefficientIsAFailureThatNamesItsOwner() {
    DiscreteSystem system = Models.system("species u { growth 1e100*u }");
    Failure failure = assertThrows(Failure.class, () -> PrincipalEigenpair.of(system));
    assertEquals(Optional.of(new EigenFailure.InfiniteCoefficient("u")), failure.reason());
  }
}
