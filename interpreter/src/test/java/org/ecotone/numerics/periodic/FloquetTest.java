package org.ecotone.numerics.periodic;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import org.ecotone.Models;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.eigen.PrincipalEigenpair;
import org.ecotone.problem.Problem;
import org.junit.jupiter.api.Test;

/** Floquet and Lyapunov exponents with closed forms. */
class FloquetTest {
  private static final double PERIOD = 2 * Math.PI;

  private static final Resolution RESOLUTION = new Resolution(1);
  private static final Orbit REST =
      new Orbit(Orbit.Motion.STATIONARY, Solution.EMPTY, new Meshes(Map.of()), 0);

  private static Floquet atRest(String model, double period, Resolution resolution) {
    return new Floquet(Models.problem(model), new Problem(List.of()), REST, period, resolution);
  }

  private static PrincipalEigenpair forced(String model, double period) {
    return atRest(model, period, RESOLUTION).exponent();
  }

  private static void assertExponent(double exact, PrincipalEigenpair found) {
    double allowed = 2 * RESOLUTION.timeTolerance() * Math.max(1, Math.abs(exact));
    assertEquals(exact, found.value(), allowed);
    assertTrue(found.noise() < allowed, "noise " + found.noise());
  }

  @Test
  void aRateThatIsLevelInSpaceCountsByItsMean() {
    PrincipalEigenpair found =
        forced(
            "patch p = interval(pi); "
                + "species w { diffusion 1; growth (1.5 + cos(t))*w; boundary absorbing }",
            PERIOD);
    assertExponent(1.5 - 1, found);
    assertTrue(found.meshes().cellCount() <= 16);
  }

  /**
   * Two shears that do not commute make the map [[1, 1], [1, 2]], with the golden ratio squared.
   */
  @Test
  void alternatingCouplingsHaveTheExponentOfTheirProduct() {
    assertExponent(
        Math.log((1 + Math.sqrt(5)) / 2),
        forced(
            "species v { growth if t < 1 then w else 0 }; "
                + "species w { growth if t < 1 then 0 else v }",
            2));
  }

  @Test
  void aGrowthThatWouldOverflowInAPeriodIsDividedOut() {
    Resolution coarse = new Resolution(0);
    PrincipalEigenpair found = atRest("species w { growth 800*w }", 1, coarse).exponent();
    assertEquals(800, found.value(), 800 * coarse.timeTolerance());
  }

  @Test
  void aMovingBackgroundIsFollowedWithThePerturbation() {
    // The perturbation w grows at the rate u² − 3, whose mean over the forced orbit is 5/4.
    Problem linear =
        Models.problem(Oscillators.FORCED + "; species w { growth (u^2 - 3)*w }")
            .only(unknown -> unknown.owner().equals("w"));
    DiscreteSystem moving = Models.system(Oscillators.FORCED);
    Orbit orbit =
        new Orbit(Orbit.Motion.PERIODIC, moving.solution(new double[] {2.5}), moving.meshes(), 0);
    assertExponent(
        1.25, new Floquet(linear, moving.problem(), orbit, PERIOD, RESOLUTION).exponent());
  }

  @Test
  void aLongRunGivesTheMeanRateWithinItsNoise() {
    PrincipalEigenpair found =
        atRest("species w { growth (0.3 + cos(t))*w }", 1.1, new Resolution(0)).longRun();
    assertEquals(0.3, found.value(), found.noise());
    assertTrue(found.noise() < 0.05, "noise " + found.noise());
  }

  @Test
  void batchMeansGiveThreeStandardErrors() {
    BatchMeans.Estimate estimate = BatchMeans.estimate(new double[] {1, 2, 3, 6});
    assertEquals(3, estimate.mean(), 1e-15);
    assertEquals(3 * Math.sqrt(14.0 / 3 / 4), estimate.error(), 1e-14);
  }
}
