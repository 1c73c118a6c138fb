package org.ecotone.numerics.time;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.ecotone.Models;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.InitialCondition;
import org.junit.jupiter.api.Test;

/** Errors must grow and fade as the linearised equations say. */
class ErrorPropagationTest {
  private static final int MAX_STEPS = 300;

  private static AdaptiveIntegrator following(String body, ErrorPropagation errors) {
    DiscreteSystem system = Models.system("species u { " + body + " }");
    AdaptiveIntegrator integrator =
        new AdaptiveIntegrator(system, InitialCondition.state(system), 0, 1e-6);
    integrator.follow(errors);
    return integrator;
  }

  private static void advance(AdaptiveIntegrator integrator, double time) {
    while (integrator.time() < time) {
      integrator.advance(time);
      assertTrue(integrator.steps() <= MAX_STEPS);
    }
  }

  @Test
  void roundingGrowsAtTheRateOfAnUnstableState() {
    ErrorPropagation errors = ErrorPropagation.ofRounding(1);
    AdaptiveIntegrator integrator = following("growth 2*(u - 1); initial 1 + 1e-12", errors);
    advance(integrator, 5);
    double early = errors.size();
    advance(integrator, 10);
    assertEquals(2, errors.rate(), 0.02);
    assertEquals(10, Math.log(errors.size() / early), 0.1);
    // An ulp at the start would have grown by the factor exp(20).
    assertEquals(20, Math.log(errors.size() / Math.ulp(1.0)), 3);
  }

  @Test
  void roundingStaysSmallOnTheWayToAStableState() {
    ErrorPropagation errors = ErrorPropagation.ofRounding(1);
    advance(following("growth 1 - u; initial 3", errors), 30);
    assertTrue(errors.worst() > 0 && errors.worst() < 20 * Math.ulp(1.0), "" + errors.worst());
  }

  @Test
  void theTruncationEstimateIsOfTheTrueErrorsOrder() {
    ErrorPropagation errors = ErrorPropagation.ofTruncation(1, 0);
    AdaptiveIntegrator integrator = following("growth u", errors);
    advance(integrator, 10);
    double truth = Math.abs(integrator.state()[0] / Math.exp(10) - 1);
    assertTrue(truth < errors.size() && errors.size() < 100 * truth, errors.size() + ", " + truth);
  }

  @Test
  void anErrorOfTheMeshGrowsNearASeparatrixAndFadesBeyondIt() {
    ErrorPropagation near = ErrorPropagation.ofTruncation(1, 1e-3);
    advance(following("growth u*(u - 1)*(2 - u); initial 1.001", near), 40);
    assertTrue(near.worst() > 1e-4, "" + near.worst());
    assertTrue(near.significant() < 1e-6 * near.worst(), "" + near.significant());
  }
}
