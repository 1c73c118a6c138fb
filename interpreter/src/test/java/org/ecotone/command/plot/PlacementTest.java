package org.ecotone.command.plot;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ecotone.figure.Scale;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.numerics.continuation.BifurcationPoint;
import org.ecotone.query.BifurcationDiagram;
import org.junit.jupiter.api.Test;

/** Where figures put their points and ticks. */
class PlacementTest {
  private static final Scale UNIT = new Scale("", 0, 1, false);
  private static final double RADIUS = 0.33;

  @Test
  void aCurveIsSharpAtAThresholdAndSparseElsewhere() {
    Polyline line =
        AdaptiveSampling.trace(
            UNIT, false, 24, xs -> Arrays.stream(xs).map(x -> Math.max(0, x - 0.3183)).toArray());
    assertTrue(line.x().length < 50);
    assertTrue(Arrays.stream(line.x()).anyMatch(x -> Math.abs(x - 0.3183) < 5e-3));
  }

  @Test
  void aJumpIsNotDrawnAsALine() {
    assertTrue(
        Arrays.stream(
                AdaptiveSampling.trace(
                        UNIT,
                        false,
                        24,
                        xs -> Arrays.stream(xs).map(x -> x < 0.4 ? 0 : 1).toArray())
                    .y())
            .anyMatch(Double::isNaN));
  }

  @Test
  void aMarchingSquaresBorderLiesOnItsCurve() {
    MarchingSquares.Outline outline =
        MarchingSquares.of(
            UNIT,
            UNIT,
            12,
            points ->
                points.stream()
                    .map(
                        point ->
                            MarchingSquares.Side.of(
                                Math.hypot(point[0] - 0.5, point[1] - 0.5) < 0.3))
                    .toList());
    assertTrue(outline.border().x().length > 60);
    IntStream.range(0, outline.border().x().length)
        .filter(i -> !Double.isNaN(outline.border().x()[i]))
        .forEach(
            i ->
                assertEquals(
                    0.3,
                    Math.hypot(outline.border().x()[i] - 0.5, outline.border().y()[i] - 0.5),
                    1e-3));
  }

  @Test
  void aConditionThatIsUndecidedOverACellSaysSo() {
    assertTrue(
        MarchingSquares.of(
                UNIT,
                UNIT,
                4,
                points ->
                    points.stream()
                        .map(
                            point ->
                                point[0] < 0.3
                                    ? MarchingSquares.Side.UNDECIDED
                                    : MarchingSquares.Side.INSIDE)
                        .toList())
            .undecided());
  }

  @Test
  void slicesOfACircleJoinIntoOneCurveAllTheWayRound() {
    AtomicInteger count = new AtomicInteger();
    Loci.Slices slices =
        values -> {
          count.addAndGet(values.size());
          return values.stream().map(PlacementTest::chord).toList();
        };
    List<Loci.Locus> loci = Loci.of(UNIT, UNIT, slices, slices);
    assertEquals(1, loci.size());
    List<Loci.Point> points = loci.get(0).points();
    double length = 0;
    for (int i = 1; i < points.size(); i++) {
      length +=
          Math.hypot(
              points.get(i).first().value() - points.get(i - 1).first().value(),
              points.get(i).second().value() - points.get(i - 1).second().value());
    }
    assertEquals(2 * Math.PI * RADIUS, length, 0.02);
    assertTrue(count.get() <= 100, count + " slices");
  }

  /** Where a slice cuts the circle round the middle of the plane. */
  private static List<BifurcationDiagram.Mark> chord(double held) {
    double half = Math.sqrt(RADIUS * RADIUS - (held - 0.5) * (held - 0.5));
    return Stream.of(0.5 - half, 0.5 + half)
        .filter(Double::isFinite)
        .map(
            at -> new BifurcationDiagram.Mark(BifurcationPoint.Kind.FOLD, Num.exact(at), List.of()))
        .toList();
  }

  @Test
  void ticksAreRound() {
    assertEquals(List.of(0.2, 0.4, 0.6, 0.8), new Scale("", 0.13, 0.97, false).ticks(5));
    assertEquals(List.of(0.01, 0.1, 1.0, 10.0), new Scale("", 0.003, 40, true).ticks(5));
  }
}
