package org.ecotone.numerics.nonlinear;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Optional;
import java.util.Set;
import org.ecotone.Models;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Newton's method, plain and damped, on equations with known roots. */
class NewtonTest {
  private static final double ANYWHERE = Double.POSITIVE_INFINITY;
  private static final double GOAL = 1e-13;

  private static DiscreteSystem scalar(String source) {
    return Models.system("species u { growth " + source + " }");
  }

  private static Optional<Newton.Root> plain(DiscreteSystem system, double from, double within) {
    double[] start = system.uniform(from);
    return Newton.solve(system, start, within, GOAL, TimeScales.of(system, start, 0));
  }

  private static Optional<Newton.Root> damped(DiscreteSystem system, double from, double within) {
    double[] start = system.uniform(from);
    return DampedNewton.solve(system, start, within, GOAL, 0, TimeScales.of(system, start, 0));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e-1, 1e-2, 1e-3})
  void aStepSquaresTheError(double error) {
    double start = Math.sqrt(2) + error;
    Newton.Root root = plain(scalar("2 - u^2"), start, ANYWHERE).orElseThrow();
    assertEquals(error * error / (2 * start), root.predicted()[0] - Math.sqrt(2), 1e-15);
    assertEquals(Math.sqrt(2), root.state()[0], 2 * GOAL);
    assertTrue(root.iterations() <= 10, root.iterations() + " iterations");
  }

  @Test
  void solvesBratusProblem() {
    // With λ = θ²/(2 cosh²(θ/4)) and θ = 2, the peak is 2 ln cosh(θ/4).
    Problem problem =
        Models.problem(
            "patch p = interval(1); species u { diffusion 1; boundary absorbing; growth %s*exp(u) }"
                .formatted(2 / Math.pow(Math.cosh(0.5), 2)));
    DiscreteSystem system =
        new DiscreteSystem(
            problem,
            Meshes.plan(problem, Solution.EMPTY, new Resolution(3), false),
            Solution.EMPTY);
    Newton.Root root = plain(system, 0.1, ANYWHERE).orElseThrow();
    assertEquals(2 * Math.log(Math.cosh(0.5)), Vectors.peak(root.state()), 1e-9);
    assertTrue(root.iterations() <= 10, root.iterations() + " iterations");
  }

  @Test
  void staysWithinItsTrustRadius() {
    assertTrue(plain(scalar("2 - u^2"), 1.5, 0.1).isPresent());
    assertTrue(plain(scalar("2 - u^2"), 1.5, 0.01).isEmpty());
  }

  @Test
  void tellsZeroFromASmallRoot() {
    assertEquals(1, plain(scalar("-u - u^2"), 0.01, ANYWHERE).orElseThrow().vanished().size());
    Newton.Root small = plain(scalar("1e-12 - u"), 1, ANYWHERE).orElseThrow();
    assertEquals(Set.of(), small.vanished());
    assertEquals(1e-12, small.state()[0], 1e-24);
  }

  @ParameterizedTest
  @ValueSource(strings = {"-1 - u", "1 + u^2"})
  void givesNothingWithoutANonNegativeRoot(String source) {
    assertTrue(plain(scalar(source), 0.5, ANYWHERE).isEmpty());
  }

  @Test
  void dampingFindsARootThatPlainStepsOvershoot() {
    DiscreteSystem system = scalar("tanh(50*(1 - u))");
    assertTrue(plain(system, 1.05, ANYWHERE).isEmpty());
    Newton.Root root = damped(system, 1.05, ANYWHERE).orElseThrow();
    assertEquals(1, root.state()[0], GOAL);
    assertTrue(root.iterations() <= 6, root.iterations() + " iterations");
    assertTrue(damped(system, 1.05, 0.01).isEmpty());
  }

  @Test
  void dampingKeepsConvergenceQuadratic() {
    // The errors are 9e-2, 2e-3, 2e-6 and 2e-12, and the fifth step finds nothing left.
    Newton.Root root = damped(scalar("2 - u^2"), 1.5, ANYWHERE).orElseThrow();
    assertEquals(Math.sqrt(2), root.state()[0], 1e-15);
    assertTrue(root.iterations() <= 5, root.iterations() + " iterations");
  }

  @Test
  void anImmobileFieldTakesTheStableRootAtEachNode() {
    // From 0.2, plain steps on u(g − u) would fall to zero where g = 1.
    DiscreteSystem system =
        Models.system(
            "patch p = interval(1); species u { growth u*((if x < 0.5 then -1 else 1) - u) }");
    double[] start = system.uniform(0.2);
    Newton.Root root =
        SteadySolver.solve(
                system, start, ANYWHERE, new Resolution(1), TimeScales.of(system, start, 0))
            .orElseThrow();
    assertEquals(0.5, system.mean(system.primaries().get(0), root.state()), 1e-10);
  }
}
