package org.ecotone.problem.geometry;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ecotone.runtime.Failure;
import org.junit.jupiter.api.Test;

/** Polygons, grids and combined shapes with known measures. */
class OutlineTest {
  private static List<double[]> ring(double... xy) {
    return IntStream.range(0, xy.length / 2)
        .mapToObj(i -> new double[] {xy[2 * i], xy[2 * i + 1]})
        .toList();
  }

  private static List<double[]> square(double low, double high) {
    return ring(low, low, high, low, high, high, low, high);
  }

  @Test
  void aHoleTakesAreaAndAddsEdge() {
    Outline frame = Outline.of(List.of(List.of(square(0, 4), square(1, 2))));
    assertEquals(15, frame.area());
    assertEquals(20, frame.perimeter());
    assertEquals(8, Border.of(frame).size());
    assertEquals(0, frame.at(new double[] {1.5, 1.5, 0}));
    assertEquals(1, frame.at(new double[] {1, 1.5, 0}));
  }

  @Test
  void polygonsThatOverlapAreJoined() {
    assertEquals(7, Outline.of(List.of(List.of(square(0, 2)), List.of(square(1, 3)))).area());
  }

  @Test
  void outlinesThatDifferByRoundingBecomeEqual() {
    Shape scaled = Outline.of(List.of(List.of(square(0, 3)))).mapped(0.1, List.of());
    Shape written = Outline.of(List.of(List.of(square(0, 0.3))));
    assertNotEquals(written, scaled);
    assertEquals(written.rounded(), scaled.rounded());
  }

  @Test
  void aFaultyOutlineIsRefusedWithItsPlace() {
    assertEquals(
        "The outline crosses itself at (1, 1).",
        assertThrows(
                Failure.class, () -> Outline.of(List.of(List.of(ring(0, 0, 2, 2, 2, 0, 0, 2)))))
            .sentence());
    assertThrows(Failure.class, () -> Outline.of(List.of(List.of(ring(0, 0, 1, 1, 2, 2)))));
  }

  @Test
  void anAnnulusHasTheBoundsOfItsOuterDisk() {
    List<Double> origin = List.of(0.0, 0.0);
    Shape hole = new Shape.Outside(new Shape.Ball(origin, 1));
    Shape annulus = new Shape.Combined(false, new Shape.Ball(origin, 2), hole);
    assertEquals(Optional.empty(), hole.bounds());
    assertEquals(
        Optional.of(new Shape.Box(List.of(-2.0, -2.0), List.of(2.0, 2.0))), annulus.bounds());
    assertEquals(1, Cellwise.valueAt(annulus.contains(), new double[] {1, 1, 0}));
    assertEquals(0, Cellwise.valueAt(annulus.contains(), new double[] {0.5, 0.5, 0}));
    assertEquals(List.of(), Side.of(annulus));
  }
}
