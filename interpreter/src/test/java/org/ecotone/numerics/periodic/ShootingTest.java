package org.ecotone.numerics.periodic;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.OptionalDouble;
import org.ecotone.Models;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.mesh.Mesh;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Shooting and multipliers, on orbits with closed forms. */
class ShootingTest {
  private static final double PERIOD = 2 * Math.PI;
  private static final Resolution RESOLUTION = new Resolution(2);

  private static Shooting free(DiscreteSystem system) {
    return new Shooting(system, 0, false, RESOLUTION, 0);
  }

  private static Shooting forced(String model) {
    return new Shooting(Models.system(model), 0, true, RESOLUTION, 0);
  }

  private static PeriodMap run(DiscreteSystem system, double[] start, double period) {
    return PeriodMap.run(system, start, 0, period, RESOLUTION.timeTolerance(), RESOLUTION);
  }

  /** The second orbit attracts so weakly that time would need thousands of periods. */
  @ParameterizedTest
  @CsvSource({"0.1, 1.02", "1e-4, 0.5"})
  void aFreeOrbitHasItsPeriodAndMultiplier(double a, double firstRadius) {
    Shooting.Outcome outcome =
        free(Oscillators.hopf(a)).close(Oscillators.atRadius(firstRadius), 6.2, 0, false);
    PeriodMap map = assertInstanceOf(Shooting.Closed.class, outcome).periodMap();
    assertEquals(PERIOD, map.period(), 1e-7);
    assertEquals(1, Oscillators.radius(map.start()), 1e-6);
    assertEquals(
        Math.exp(-2 * a * PERIOD),
        new Monodromy(map, false).multiplier().value().getReal(),
        Shooting.NEUTRAL);
    assertTrue(map.fractions().count() < 200, map.fractions().count() + " steps");
  }

  @Test
  void newtonsMethodNeedsThreeSteps() {
    DiscreteSystem system = Oscillators.hopf(0.1);
    Monodromy map = new Monodromy(run(system, Oscillators.atRadius(1.03), 6.2), false);
    for (int i = 0; i < 3; i++) {
      Monodromy.Step step = map.newtonStep().orElseThrow();
      map = new Monodromy(run(system, map.startAfter(step), map.periodAfter(step)), false);
    }
    assertEquals(1, Oscillators.radius(map.periodMap().start()), 1e-7);
    assertEquals(PERIOD, map.periodMap().period(), 1e-7);
  }

  @Test
  void anOrbitThatRepelsIsLeftOpen() {
    assertInstanceOf(
        Shooting.Open.class,
        free(Oscillators.hopf(-0.05)).close(Oscillators.atRadius(0.99), PERIOD, 0, false));
  }

  @Test
  void aForcedOrbitIsWithinItsStatedError() {
    Shooting.Closed closed =
        assertInstanceOf(
            Shooting.Closed.class, forced(Oscillators.FORCED).polish(new double[] {2.4}, PERIOD));
    assertEquals(2.5, closed.periodMap().start()[0], 2.5 * closed.noise());
    assertTrue(closed.noise() < RESOLUTION.timeTolerance());
    assertEquals(
        Math.exp(-PERIOD),
        new Monodromy(closed.periodMap(), true).multiplier().value().getReal(),
        1e-6);
  }

  @Test
  void theLinearisedStepsGiveTheSameMultiplier() {
    PeriodMap map = run(Models.system(Oscillators.FORCED), new double[] {2.5}, PERIOD);
    assertEquals(Math.exp(-PERIOD), map.propagate(new double[] {1}, Mesh.Mode.SYMMETRIC)[0], 1e-6);
  }

  @Test
  void anUnknownThatDeclinesOverAPeriodFades() {
    Shooting.Outcome outcome =
        forced("season 2*pi; species u { growth u*(cos(t) - 0.1 - u) }")
            .close(new double[] {1e-4}, PERIOD, 0, false);
    assertEquals(1, assertInstanceOf(Shooting.Fading.class, outcome).unknowns().size());
  }

  @Test
  void anOrbitThatWasRunThreeTimesHasAThirdOfThePeriod() {
    DiscreteSystem system = Oscillators.hopf(0.1);
    PeriodMap thrice = run(system, Oscillators.atRadius(1), 3 * PERIOD);
    assertEquals(PERIOD, free(system).shortestPeriod(thrice, OptionalDouble.empty()), 1e-12);
  }
}
