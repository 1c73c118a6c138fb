package org.ecotone.numerics.continuation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.TreeSet;
import org.ecotone.problem.symbolic.Range;
import org.junit.jupiter.api.Test;

/** The map between values of the parameter and shares of the range. */
class ParameterRangeTest {
  private static ParameterRange range(double from, double to, Double... knots) {
    return new ParameterRange(
        value -> {
          throw new AssertionError("no problem is needed");
        },
        "p",
        new Range(from, to),
        new TreeSet<>(List.of(knots)));
  }

  @Test
  void aWideRangeIsLogarithmic() {
    assertEquals(3, range(1, 5).value(0.5), 1e-15);
    assertEquals(10, range(1, 100).value(0.5), 1e-14);
  }

  @Test
  void aNarrowFeatureGetsRoomAndTheMapStaysInvertible() {
    ParameterRange range = range(0, 1, 0.4, 0.40001);
    assertTrue(range.share(0.401) - range.share(0.399) > 0.1);
    for (double value : new double[] {0, 0.2, 0.400005, 0.9, 1}) {
      assertEquals(value, range.value(range.share(value)), 1e-14);
    }
  }

  @Test
  void aMoveStopsAtTheSecondKnot() {
    ParameterRange range = range(0, 1, 0.2, 0.5, 0.6, 0.9);
    assertEquals(0.3, range.longestMove(0.3, 1), 1e-15);
    assertEquals(0.35, range.longestMove(0.55, -1), 1e-15);
    assertEquals(Double.POSITIVE_INFINITY, range.longestMove(0.7, 1));
  }
}
