package org.ecotone.problem.geometry;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.ecotone.problem.geometry.offset.Buffer;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Request;
import org.ecotone.runtime.Supervision;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/** Buffers of random shapes, against the union of a finely drawn band round each edge. */
class BufferTest {
  private static final GeometryFactory FACTORY = new GeometryFactory();

  /** With corners on a coarse grid, rings often touch and gaps are just twice the distance. */
  private static Geometry triangles(SplittableRandom random) {
    List<Geometry> parts = new ArrayList<>();
    while (parts.size() < 4) {
      Coordinate[] ring = new Coordinate[4];
      for (int k = 0; k < 3; k++) {
        ring[k] = new Coordinate(random.nextInt(7), random.nextInt(7));
      }
      ring[3] = ring[0];
      if (FACTORY.createPolygon(ring).getArea() > 0) {
        parts.add(FACTORY.createPolygon(ring));
      }
    }
    return OverlayNGRobust.union(parts);
  }

  private static double expectedArea(Geometry shape, double distance) {
    List<Geometry> bands = new ArrayList<>();
    for (Ring ring : Ring.of(shape)) {
      for (Arc edge : ring.edges()) {
        Coordinate[] ends = {edge.from(), edge.to()};
        bands.add(FACTORY.createLineString(ends).buffer(Math.abs(distance), 100));
      }
    }
    int operation = distance > 0 ? OverlayNG.UNION : OverlayNG.DIFFERENCE;
    return OverlayNGRobust.overlay(shape, OverlayNGRobust.union(bands), operation).getArea();
  }

  @Test
  void randomShapesHaveTheRightBuffersAndCores() {
    for (int seed = 0; seed < 150; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      Geometry shape = triangles(random);
      double distance = List.of(-0.5, -0.1, 0.1, 0.5, 1.0).get(random.nextInt(5));
      Outline outline = Outline.of(Ring.of(shape), Metric.FLAT);
      Buffer buffer =
          Request.run(new Cache(), 1, new Supervision(), () -> Buffer.of(outline, distance));
      assertEquals(
          expectedArea(shape, distance),
          buffer.shape().map(found -> ((Outline) found).area()).orElse(0.0),
          5e-4 * distance * distance,
          shape + " by " + distance);
    }
  }
}
