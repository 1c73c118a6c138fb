package org.ecotone.numerics.periodic;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.OptionalDouble;
import org.ecotone.Models;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.time.AdaptiveIntegrator;
import org.ecotone.problem.Problem;
import org.ecotone.problem.failure.IntegrationFailure;
import org.ecotone.runtime.Cause;
import org.ecotone.runtime.Failure;
import org.junit.jupiter.api.Test;

/** Finding the period of a path, and checking that of the formulas. */
class PeriodDetectorTest {
  private static final double PERIOD = 2 * Math.PI;

  /** The first report within ten periods. Steps end on each multiple of the period. */
  private static OptionalDouble watch(
      PeriodDetector detector, DiscreteSystem system, double[] start) {
    AdaptiveIntegrator integrator = new AdaptiveIntegrator(system, start, 0, 1e-8);
    for (int k = 1; k <= 10; k++) {
      while (integrator.time() < k * PERIOD) {
        integrator.advance(k * PERIOD);
        OptionalDouble period = detector.observe(integrator);
        if (period.isPresent()) {
          return period;
        }
      }
    }
    return OptionalDouble.empty();
  }

  private static OptionalDouble watch(PeriodDetector detector, String growth) {
    return watch(detector, Models.system("species u { growth " + growth + " }"), new double[] {2});
  }

  private static PeriodDetector free() {
    return new PeriodDetector(OptionalDouble.empty());
  }

  @Test
  void aLimitCycleIsReportedAfterAFewPeaks() {
    PeriodDetector detector = free();
    OptionalDouble period = watch(detector, Oscillators.hopf(0.5), Oscillators.atRadius(0.5));
    assertEquals(PERIOD, period.orElseThrow(), 0.01);
    assertTrue(detector.hasBegun() && detector.returns() <= 4);
  }

  @Test
  void unequalPeaksAreMatchedWithTheirLike() {
    // u = 2 + sin 2t + (sin t)/2 has two peaks in each period.
    assertEquals(PERIOD, watch(free(), "2*cos(2*t) + cos(t)/2").orElseThrow(), 0.01);
  }

  @Test
  void aDampedOscillationHasAReturnTimeButNoPeriod() {
    PeriodDetector detector = free();
    assertTrue(watch(detector, "exp(-t/20)*cos(t)").isEmpty());
    assertEquals(PERIOD, detector.returnTime().orElseThrow(), 0.01);
  }

  @Test
  void aMonotonePathHasNoReturns() {
    PeriodDetector detector = free();
    assertTrue(watch(detector, "1 - u").isEmpty());
    assertFalse(detector.hasBegun());
    assertTrue(detector.returnTime().isEmpty());
  }

  @Test
  void aSubharmonicIsAMultipleOfTheForcingsPeriod() {
    PeriodDetector detector = new PeriodDetector(OptionalDouble.of(PERIOD));
    assertEquals(3 * PERIOD, watch(detector, "2 + cos(t/3) - u").orElseThrow());
    assertTrue(detector.returns() <= 6);
  }

  @Test
  void aSteadyDeclineRepeatsUpToAFactor() {
    PeriodDetector detector = new PeriodDetector(OptionalDouble.of(PERIOD));
    assertEquals(PERIOD, watch(detector, "(cos(t) - 0.2)*u").orElseThrow());
  }

  private static Cause refusal(String growth, OptionalDouble period) {
    Problem problem = Models.problem("species u { growth " + growth + " }");
    return assertThrows(Failure.class, () -> Periodicity.require(problem, period))
        .reason()
        .orElseThrow();
  }

  @Test
  void formulasMustRepeatAfterTheDeclaredPeriod() {
    Periodicity.require(Models.problem(Oscillators.FORCED), OptionalDouble.of(6.283185));
    assertInstanceOf(
        IntegrationFailure.NoDeclaredPeriod.class, refusal("cos(t)*u", OptionalDouble.empty()));
    assertInstanceOf(
        IntegrationFailure.NotPeriodic.class, refusal("cos(t)*u", OptionalDouble.of(6.28)));
    Cause once = refusal("(if t < 500 then 1 else 2)*u", OptionalDouble.of(1));
    assertEquals(500, assertInstanceOf(IntegrationFailure.NotPeriodic.class, once).time(), 1);
  }
}
