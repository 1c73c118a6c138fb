package org.ecotone.numerics.eigen;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.ecotone.Models;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.Linearisation;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.linear.LinearSolver;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.problem.Problem;
import org.junit.jupiter.api.Test;

/** Arnoldi's method, and the estimates that spare it, against exact spectra. */
class ShiftInvertArnoldiTest {
  private static final double PI_SQUARED = Math.PI * Math.PI;

  /** A linear system, so that its Jacobian is the same in every state. */
  private record Linear(DiscreteSystem system, double[] state, TimeScales scales) {
    static Linear of(String model, boolean symmetric) {
      Problem problem = Models.problem(model);
      Meshes meshes = Meshes.plan(problem, Solution.EMPTY, new Resolution(5), symmetric);
      DiscreteSystem system = new DiscreteSystem(problem, meshes, Solution.EMPTY);
      double[] state = system.uniform(1);
      return new Linear(system, state, TimeScales.of(system, state, 0));
    }

    /** The eigenvalues are {@code growth} − n²π². */
    static Linear heat(double growth) {
      return of(
          "patch p = interval(1); species u { diffusion 1; boundary absorbing; growth %s*u }"
              .formatted(growth),
          false);
    }

    ShiftInvertArnoldi arnoldi() {
      return new ShiftInvertArnoldi(system, state, scales);
    }

    DecayEstimate estimate() {
      return new DecayEstimate(system, state, scales);
    }

    LinearSolver jacobian() {
      return system.factor(Linearisation.steady(state, 0));
    }
  }

  @Test
  void listsARealSpectrumDownToItsFirstStableMode() {
    List<ShiftInvertArnoldi.Eigen> found =
        Linear.heat(50).arnoldi().unstable(Mesh.Mode.SYMMETRIC, 1e-9);
    for (int n = 1; n <= 3; n++) {
      assertEquals(50 - n * n * PI_SQUARED, found.get(n - 1).growth(), 1e-6);
      assertEquals(0, found.get(n - 1).value().getImaginary(), 1e-9);
    }
  }

  @Test
  void findsAComplexPairAndItsDamping() {
    // The uniform mode has λ = 3 ± 4i, and the next lies π² to the left.
    ShiftInvertArnoldi arnoldi =
        Linear.of(
                "patch p = interval(1); species u { diffusion 1; boundary reflecting; growth 3*u - 4*v }; "
                    + "species v { diffusion 1; boundary reflecting; growth 4*u + 3*v }",
                false)
            .arnoldi();
    List<ShiftInvertArnoldi.Eigen> found = arnoldi.unstable(Mesh.Mode.SYMMETRIC, 1e-9);
    for (int rank = 0; rank < 4; rank++) {
      assertEquals(rank < 2 ? 3 : 3 - PI_SQUARED, found.get(rank).growth(), 1e-6);
      assertEquals(4, found.get(rank).value().getImaginary(), 1e-6);
    }
    assertEquals(3.0 / 5, arnoldi.rightmostForSign().leastDamping(), 1e-3);
  }

  @Test
  void readsASlowModeBesideOneABillionTimesFaster() {
    Linear stiff =
        Linear.of(
            "species u { growth -1e6*u }; species v { growth u + 0.001*v }; species w { growth v - w }",
            false);
    double rounding = stiff.scales().noise();
    assertEquals(0.001, stiff.arnoldi().rightmost(1e-9).growth(), rounding);
    assertEquals(
        0.001, stiff.arnoldi().unstable(Mesh.Mode.SYMMETRIC, 1e-9).get(0).growth(), rounding);
  }

  @Test
  void findsATuringModeThatTheMeshsMirrorHides() {
    // For cos πx the matrix is [0.6, −2; 2, −11], and every other mode decays.
    ShiftInvertArnoldi arnoldi =
        Linear.of(
                "patch p = interval(1); species u { diffusion 0.4/pi^2; boundary reflecting; growth u - 2*v }; "
                    + "species v { diffusion 8/pi^2; boundary reflecting; growth 2*u - 3*v }",
                true)
            .arnoldi();
    double exact = (-10.4 + Math.sqrt(10.4 * 10.4 + 4 * 2.6)) / 2;
    ShiftInvertArnoldi.Eigen eigen = arnoldi.rightmost(1e-9);
    assertEquals(exact, eigen.growth(), 1e-8);
    assertNotEquals(Mesh.Mode.SYMMETRIC, eigen.mode());
    assertEquals(exact, arnoldi.rightmostForSign().eigen().growth(), 0.05 * exact);
  }

  @Test
  void theMaximumPrincipleBoundsADecayAndDeniesAGrowth() {
    // The response to a unit load is x(1 − x)/2, whose peak is 1/8.
    Linear stable = Linear.heat(0);
    assertEquals(-8, stable.estimate().byMaximumPrinciple(stable.jacobian()).orElseThrow(), 1e-9);
    Linear unstable = Linear.heat(10);
    assertTrue(unstable.estimate().byMaximumPrinciple(unstable.jacobian()).isEmpty());
  }

  @Test
  void inverseIterationConfirmsOnlyTheEigenvalueNearestZero() {
    Linear heat = Linear.heat(0);
    assertEquals(
        -PI_SQUARED, heat.estimate().near(-9, heat.jacobian()).orElseThrow(), 0.05 * PI_SQUARED);
    assertTrue(heat.estimate().near(-9 * PI_SQUARED, heat.jacobian()).isEmpty());
  }
}
