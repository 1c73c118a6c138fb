package org.ecotone.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleUnaryOperator;
import org.ecotone.language.eval.Value.Num;
import org.junit.jupiter.api.Test;

/** Means in closed form. */
class AdaptiveQuadratureTest {
  private static final double TOLERANCE = 1e-9;

  private static void assertMean(double exact, DoubleUnaryOperator f, int cap, double... breaks) {
    AtomicInteger evaluations = new AtomicInteger();
    Num mean =
        AdaptiveQuadrature.mean(
            x -> {
              evaluations.incrementAndGet();
              return Num.exact(f.applyAsDouble(x));
            },
            breaks,
            TOLERANCE);
    assertEquals(exact, mean.value(), mean.error() + 1e-15);
    assertTrue(mean.error() <= 10 * TOLERANCE * exact, mean.toString());
    assertTrue(evaluations.get() <= cap, evaluations + " evaluations");
  }

  @Test
  void aPolynomialOfDegreeElevenTakesOneHalving() {
    assertMean(1 / 12.0, x -> Math.pow(x, 11), 18, 0, 1);
  }

  @Test
  void aJumpAtABreakCostsNothing() {
    assertMean(1.7, x -> x < 0.3 ? 1 : 2, 36, 0, 0.3, 1);
  }

  @Test
  void panelsAreHalvedTowardsASingularity() {
    assertMean(2 / 3.0, Math::sqrt, 500, 0, 1);
  }
}
