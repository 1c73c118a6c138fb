package org.ecotone.command.plot;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ecotone.figure.Scale;
import org.junit.jupiter.api.Test;

/** Where figures put their points and ticks. */
class PlacementTest {
  private static final Scale UNIT = new Scale("", 0, 1, false);

  @Test
  void aCurveIsSharpAtAThresholdAndSparseElsewhere() {
    double[][] line =
        Tracing.trace(
            UNIT, false, 24, xs -> Arrays.stream(xs).map(x -> Math.max(0, x - 0.3183)).toArray());
    assertTrue(line[0].length < 50);
    assertTrue(Arrays.stream(line[0]).anyMatch(x -> Math.abs(x - 0.3183) < 5e-3));
  }

  @Test
  void aJumpIsNotDrawnAsALine() {
    assertTrue(
        Arrays.stream(
                Tracing.trace(
                    UNIT, false, 24, xs -> Arrays.stream(xs).map(x -> x < 0.4 ? 0 : 1).toArray())[
                    1])
            .anyMatch(Double::isNaN));
  }

  @Test
  void aRegionsBorderLiesOnItsCurve() {
    Regions.Outline outline =
        Regions.of(
            UNIT,
            UNIT,
            12,
            points ->
                points.stream()
                    .mapToDouble(point -> Math.hypot(point[0] - 0.5, point[1] - 0.5) < 0.3 ? 1 : 0)
                    .toArray());
    assertTrue(outline.x().length > 60);
    IntStream.range(0, outline.x().length)
        .filter(i -> !Double.isNaN(outline.x()[i]))
        .forEach(
            i -> assertEquals(0.3, Math.hypot(outline.x()[i] - 0.5, outline.y()[i] - 0.5), 1e-3));
  }

  @Test
  void ticksAreRound() {
    assertEquals(List.of(0.2, 0.4, 0.6, 0.8), new Scale("", 0.13, 0.97, false).ticks(5));
    assertEquals(List.of(0.01, 0.1, 1.0, 10.0), new Scale("", 0.003, 40, true).ticks(5));
  }
}
