package org.ecotone.numerics.time;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.ecotone.Models;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.InitialCondition;
import org.ecotone.problem.failure.IntegrationFailure;
import org.ecotone.runtime.Failure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Error control and events, on equations with closed forms. */
class AdaptiveIntegratorTest {
  private static AdaptiveIntegrator integrator(String body, double tolerance) {
    DiscreteSystem system = Models.system("species u { " + body + " }");
    return new AdaptiveIntegrator(system, InitialCondition.state(system), 0, tolerance);
  }

  private static double valueAt(AdaptiveIntegrator integrator, double time, int maxSteps) {
    while (integrator.time() < time) {
      integrator.advance(time);
      assertTrue(integrator.steps() <= maxSteps, "out of steps at t = " + integrator.time());
    }
    assertEquals(time, integrator.time());
    return integrator.state()[0];
  }

  @ParameterizedTest
  @CsvSource({"1e-2, 10", "1e-5, 25", "1e-10, 200"})
  void theErrorFollowsTheTolerance(double tolerance, int maxSteps) {
    double exact = 1 / (1 + 99 * Math.exp(-6));
    assertEquals(
        exact,
        valueAt(integrator("growth u*(1 - u); initial 0.01", tolerance), 6, maxSteps),
        3 * tolerance);
  }

  @Test
  void aDecayKeepsItsRelativeAccuracy() {
    assertEquals(1, valueAt(integrator("mortality 1", 1e-8), 100, 1000) / Math.exp(-100), 1e-6);
  }

  /** The problem of Prothero and Robinson (1974), where explicit steps would number millions. */
  @Test
  void stiffnessCostsNoSteps() {
    String body = "growth 1e6*(2 + sin(t) - u) + cos(t); initial 2";
    assertEquals(2 + Math.sin(10), valueAt(integrator(body, 1e-6), 10, 100), 1e-5);
  }

  @Test
  void aSlightDepartureFromAnUnstableStateIsNotDamped() {
    double departure = valueAt(integrator("growth u - 1; initial 1 + 1e-9", 1e-4), 20, 100) - 1;
    assertEquals(1, departure / (1e-9 * Math.exp(20)), 0.02);
  }

  @Test
  void aStepEndsOnAJumpOfTheForcing() {
    AdaptiveIntegrator integrator = integrator("growth if t < 1.3 then u else -2*u", 1e-8);
    while (!integrator.endedOnJump() && integrator.steps() < 30) {
      integrator.advance(2);
    }
    assertEquals(1.3, integrator.time(), 1e-12);
    assertEquals(Math.exp(1.3 - 2 * 0.7), valueAt(integrator, 2, 50), 1e-7);
  }

  @Test
  void aShortPulseInALongRestIsFound() {
    assertEquals(
        1 + Math.sqrt(Math.PI),
        valueAt(integrator("growth 1000*exp(-(1000*(t - 37))^2)", 1e-8), 100, 200),
        1e-6);
  }

  @Test
  void aThresholdOfTheStateIsCrossedAtItsTime() {
    // It reaches 2 at t = 1. The jump is spread over a ramp, which allows only three digits.
    assertEquals(5, valueAt(integrator("growth if u < 2 then 1 else 3", 1e-6), 2, 100), 5e-3);
  }

  @Test
  void aBlowUpIsReportedWithItsTime() {
    AdaptiveIntegrator integrator = integrator("growth u^2; initial 0.5", 1e-6);
    Failure failure = assertThrows(Failure.class, () -> valueAt(integrator, 3, 1000));
    assertEquals(
        2,
        assertInstanceOf(IntegrationFailure.BlowUp.class, failure.reason().orElseThrow()).time(),
        1e-5);
  }

  @Test
  void exponentialGrowthIsUnboundedUnlessAllowed() {
    AdaptiveIntegrator bounded = integrator("growth u", 1e-6);
    Failure failure = assertThrows(Failure.class, () -> valueAt(bounded, 200, 1000));
    assertInstanceOf(IntegrationFailure.Unbounded.class, failure.reason().orElseThrow());
    AdaptiveIntegrator allowed = integrator("growth u", 1e-6);
    allowed.allowGrowth();
    assertEquals(200, Math.log(valueAt(allowed, 200, 1000)), 1e-3);
  }

  @Test
  void aReplayRepeatsTheStepsExactly() {
    AdaptiveIntegrator integrator = integrator("growth u*(cos(t) - u)", 1e-6);
    double[] start = integrator.state();
    RecordedSteps steps = RecordedSteps.from(0);
    while (integrator.time() < 5) {
      integrator.advance(5);
      steps.add(integrator.time());
    }
    assertEquals(integrator.state()[0], steps.replay(integrator.method(), start)[0]);
    double[] third = steps.replay(integrator.method(), start, 0, 3);
    assertEquals(
        integrator.state()[0], steps.replay(integrator.method(), third, 3, steps.count())[0]);
  }
}
