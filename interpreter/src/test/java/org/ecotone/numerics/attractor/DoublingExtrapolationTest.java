package org.ecotone.numerics.attractor;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.ecotone.Models;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.junit.jupiter.api.Test;

/** Known functions of time, seen at the times 8, 16 and 32. */
class DoublingExtrapolationTest {
  /** The path must solve the equation with this growth. */
  private static DoublingExtrapolation.Limit limit(
      String growth, DoubleUnaryOperator path, DoublingExtrapolation.Stage stage) {
    DiscreteSystem system = Models.system("species u { growth " + growth + " }");
    DoubleFunction<double[]> at = time -> new double[] {path.applyAsDouble(time)};
    DoublingExtrapolation extrapolation = new DoublingExtrapolation();
    extrapolation.after(system, at.apply(8), at.apply(16), 8, stage);
    return extrapolation.after(system, at.apply(16), at.apply(32), 16, stage);
  }

  @Test
  void exponentialDecayGoesToZeroAtOnce() {
    assertEquals(
        1, limit("-u", t -> Math.exp(-t), DoublingExtrapolation.Stage.EARLY).falling().size());
  }

  @Test
  void aPowerLawGoesToZeroOnlyAtTheEnd() {
    assertEquals(0, limit("-u^2", t -> 1 / t, DoublingExtrapolation.Stage.EARLY).falling().size());
    assertEquals(1, limit("-u^2", t -> 1 / t, DoublingExtrapolation.Stage.FINAL).falling().size());
  }

  @Test
  void aChangeBelowRoundingIsNoRestIfTheEquationIsFarFromBalance() {
    assertEquals(
        Double.POSITIVE_INFINITY,
        limit("1e-16*(3 - u)", t -> 1 + 2e-16 * t, DoublingExtrapolation.Stage.FINAL).remainder());
  }

  @Test
  void aSlowApproachHasTheRemainderOfItsSeries() {
    DoublingExtrapolation.Limit limit =
        limit("-5e11*(u - 1)^3", t -> 1 + 1e-6 / Math.sqrt(t), DoublingExtrapolation.Stage.FINAL);
    assertEquals(Set.of(), limit.falling());
    assertEquals(1e-6 / Math.sqrt(32), limit.remainder(), 1e-12);
  }
}
