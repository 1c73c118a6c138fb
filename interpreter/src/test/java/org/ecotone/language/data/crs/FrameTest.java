package org.ecotone.language.data.crs;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import org.ecotone.problem.geometry.Metric;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.geometry.Transform;
import org.ecotone.runtime.Failure;
import org.junit.jupiter.api.Test;

/** Lengths, areas and geodesics on the ellipsoid are GeographicLib's, and UTM's points PROJ's. */
class FrameTest {
  private static final Footprint PARK = outline(4326, 17, 52, 17.1, 52.1);
  private static final Footprint ZONE_33 = outline(32_633, 640e3, 5760e3, 650e3, 5770e3);
  private static final Footprint ZONE_34 = grid(32_634, 290e3, 5760e3, 310e3, 5770e3);
  private static final Footprint ANTARCTICA = outline(4326, -180, -90, 180, -70);

  private static Shape.Box box(double... sides) {
    return new Shape.Box(List.of(sides[0], sides[1]), List.of(sides[2], sides[3]));
  }

  private static Footprint grid(int code, double... sides) {
    return Footprint.ofGrid("g", Optional.of(CoordinateSystem.ofEpsg(code)), box(sides));
  }

  private static Footprint outline(int code, double... sides) {
    Footprint grid = grid(code, sides);
    return Footprint.ofOutline("o", grid.system(), grid.bounds(), grid.centreX(), grid.centreY());
  }

  private static Optional<Integer> code(Footprint... files) {
    return Frame.of(List.of(files)).system().map(system -> system.epsg().orElseThrow());
  }

  @Test
  void aGridsSystemComesFirstAndThenTheFirstNamed() {
    assertEquals(Optional.of(32_633), code(PARK, ZONE_33));
    assertEquals(Optional.of(32_634), code(PARK, ZONE_33, ZONE_34));
    assertEquals(Optional.of(32_633), code(ZONE_33, outline(32_634, 290e3, 5760e3, 310e3, 5770e3)));
    assertEquals(Optional.of(32_633), code(grid(4326, -180, -90, 180, 90), ZONE_33));
  }

  @Test
  void aSystemThatIsOutOfScaleIsNoFrame() {
    assertEquals(Optional.empty(), code(outline(3857, 0, 0, 1000, 1000)));
    assertEquals(Optional.of(3395), code(outline(3395, 0, 0, 1000, 1000)));
    assertEquals(Optional.empty(), code(outline(3395, 0, 2e6, 1000, 2.1e6)));
    assertEquals(Optional.empty(), code(grid(6933, 0, 6e6, 1e5, 6.1e6)));
    assertEquals(Optional.empty(), code(ZONE_33, outline(4326, 50, 40, 51, 41)));
  }

  @Test
  void filesMeetInTheFrame() {
    Frame frame = Frame.of(List.of(ZONE_33, PARK));
    assertArrayEquals(
        new double[] {637294.3658943721, 5762926.812914039},
        frame.transform(PARK).toFrame(17, 52),
        1e-6);
    assertArrayEquals(
        new double[] {712791.6222543768, 5765576.403344469},
        frame.transform(ZONE_34).toFrame(300933.9364336127, 5765009.564735073),
        1e-6);
    assertArrayEquals(
        new double[] {17, 52},
        frame.transform(PARK).fromFrame(637294.3658943721, 5762926.812914039),
        1e-11);
    assertTrue(frame.transform(ZONE_33).isAffine());
    assertTrue(frame.transform(outline(25_833, 640e3, 5760e3, 650e3, 5770e3)).isAffine());
  }

  @Test
  void feetBecomeMetres() {
    Footprint feet = outline(2263, 1.1e6, 2.2e5, 1.11e6, 2.3e5);
    assertArrayEquals(
        new double[] {1200, 2400},
        Frame.of(List.of(feet)).transform(feet).toFrame(3937, 7874),
        1e-9);
  }

  @Test
  void theEllipsoidsMapsGiveTrueSizes() {
    Footprint block = outline(4326, 10, 60, 50, 78);
    Frame frame = Frame.of(List.of(block));
    Transform map = frame.transform(block);
    double[] low = map.toFrame(10, 60);
    double[] high = map.toFrame(50, 78);
    assertArrayEquals(new double[2], map.toFrame(30, 69), 1e-9);
    assertEquals(1, frame.metric().at(0, 0), 1e-12);
    assertEquals(1, frame.metric().area(low[0], low[1], high[0], high[1]) / 3.1993656576e12, 1e-10);
    for (Frame each : List.of(frame, Frame.of(List.of(ANTARCTICA)))) {
      Transform degrees = each.fromDegrees().orElseThrow();
      double[] from = degrees.toFrame(0, 10);
      double[] to = degrees.toFrame(0, 70);
      assertEquals(6663125.894535823, each.metric().length(from[0], from[1], to[0], to[1]), 1e-5);
    }
  }

  @Test
  void geodesicsEndWhereTheyShould() {
    Footprint start = outline(4326, 9, 59, 11, 61);
    Frame north = Frame.of(List.of(start));
    double[] end = north.metric().travel(0, 0, Math.toRadians(90 - 50), 900e3);
    assertArrayEquals(
        new double[] {24.452823104652737, 64.50119878438218},
        north.transform(start).fromFrame(end[0], end[1]),
        1e-8);
    Frame south = Frame.of(List.of(outline(4326, 29, -81, 31, -79), ANTARCTICA));
    end = south.metric().travel(0, 0, Math.toRadians(90 - 200), 1500e3);
    assertEquals(Metric.Kind.POLAR, south.metric().kind());
    assertArrayEquals(
        new double[] {-90.09953323083076, -84.7318371433869},
        south.transform(ANTARCTICA).fromFrame(end[0], end[1]),
        1e-7);
  }

  @Test
  void aMetricMovesWithItsShape() {
    Metric metric = Frame.of(List.of(ANTARCTICA)).metric();
    Metric moved = metric.mapped(3, List.of(1e6, -2e6));
    assertEquals(metric.at(4e5, 7e5), moved.at(2.2e6, 1e5), 1e-14);
    assertEquals(
        metric.at(4e5, 7e5),
        metric.scale().evaluate(axis -> axis.toString().equals("x") ? 4e5 : 7e5),
        1e-14);
  }

  @Test
  void longitudesAreTakenNearTheCentre() {
    Footprint west = outline(4326, -100, 40, -99, 41);
    Footprint counted = outline(4326, 260, 40, 261, 41);
    Footprint world = grid(4326, 0, -90, 360, 90);
    Frame frame = Frame.of(List.of(west, counted, world));
    double[] expected = frame.transform(west).toFrame(-99.25, 40);
    for (Footprint file : List.of(counted, world)) {
      assertArrayEquals(expected, frame.transform(file).toFrame(260.75, 40), 1e-6);
      assertEquals(260.75, frame.transform(file).fromFrame(expected[0], expected[1])[0], 1e-10);
      assertTrue(frame.transform(file).keepsAxes());
    }
    assertEquals(80.5, frame.transform(world).seam().orElseThrow(), 1e-10);
    Transform opposite = frame.transform(outline(4326, 70, 10, 90, 20));
    assertTrue(opposite.toFrame(70, 10)[0] < opposite.toFrame(90, 10)[0]);
  }

  @Test
  void aGridWithNoSystemIsInDegreesOnlyNearAnOutlineThatIs() {
    Frame frame = Frame.of(List.of(PARK));
    assertFalse(
        frame.transform(Footprint.ofGrid("g", Optional.empty(), box(16, 51, 18, 53))).isAffine());
    assertTrue(
        frame.transform(Footprint.ofGrid("g", Optional.empty(), box(0, 0, 10, 10))).isAffine());
  }

  @Test
  void whatHasNoPlaceIsRefused() {
    Frame frame = Frame.of(List.of(PARK));
    assertThrows(Failure.class, () -> frame.transform(ANTARCTICA));
    assertThrows(Failure.class, () -> frame.transform(grid(4326, 640e3, 5760e3, 650e3, 5770e3)));
    assertThrows(Failure.class, () -> Frame.LOCAL.transform(PARK));
  }
}
