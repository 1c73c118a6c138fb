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
  private final DiscreteSystem system = Models.system("species u { growth -u }");

  private DoublingExtrapolation.Limit limit(
      DoubleUnaryOperator path, DoublingExtrapolation.Stage stage) {
    DoubleFunction<double[]> at = time -> new double[] {path.applyAsDouble(time)};
    DoublingExtrapolation extrapolation = new DoublingExtrapolation();
    extrapolation.after(system, at.apply(8), at.apply(16), 8, stage);
    return extrapolation.after(system, at.apply(16), at.apply(32), 16, stage);
  }

  @Test
  void exponentialDecayGoesToZeroAtOnce() {
    assertEquals(1, limit(t -> Math.exp(-t), DoublingExtrapolation.Stage.EARLY).falling().size());
  }

  @Test
  void aPowerLawGoesToZeroOnlyAtTheEnd() {
    assertEquals(0, limit(t -> 1 / t, DoublingExtrapolation.Stage.EARLY).falling().size());
    assertEquals(1, limit(t -> 1 / t, DoublingExtrapolation.Stage.FINAL).falling().size());
  }

  @Test
  void aSlowApproachHasTheRemainderOfItsSeries() {
    DoublingExtrapolation.Limit limit =
        limit(t -> 1 + 1e-6 / Math.sqrt(t), DoublingExtrapolation.Stage.FINAL);
    assertEquals(Set.of(), limit.falling());
    assertEquals(1e-6 / Math.sqrt(32), limit.remainder(), 1e-12);
  }
}
