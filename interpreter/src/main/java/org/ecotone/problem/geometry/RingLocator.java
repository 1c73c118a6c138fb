package org.ecotone.problem.geometry;

import java.util.List;
import java.util.Objects;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.index.strtree.STRtree;

/**
 * Tells whether a point is inside some rings or on one, by the even-odd rule: first for the polygon
 * of their chords, and then for the segment between each arc and its chord.
 */
final class RingLocator {
  /** A point within this many units of rounding of an arc is on it. */
  private static final double ON_ARC_ULPS = 8;

  /** A point on a chord is moved this share of the way to its arc, which leaves it on its side. */
  private static final double OFF_CHORD = 1e-7;

  private final IndexedPointInAreaLocator chords;
  private final STRtree arcs = new STRtree();

  RingLocator(List<Ring> rings) {
    GeometryFactory factory = new GeometryFactory();
    chords =
        new IndexedPointInAreaLocator(
            factory.createMultiPolygon(
                rings.stream()
                    .map(ring -> factory.createPolygon(ring.corners()))
                    .toArray(Polygon[]::new)));
    for (Ring ring : rings) {
      for (Arc arc : ring.arcs()) {
        Envelope box = arc.envelope();
        box.expandBy(rounding(arc));
        arcs.insert(box, arc);
      }
    }
    arcs.build();
  }

  private static double rounding(Arc arc) {
    Border.Circle circle = Objects.requireNonNull(arc.circle());
    return ON_ARC_ULPS * Math.ulp(Math.abs(circle.x()) + Math.abs(circle.y()) + circle.radius());
  }

  boolean contains(Coordinate point) {
    return contains(point, true);
  }

  private boolean contains(Coordinate point, boolean mayMove) {
    int location = chords.locate(point);
    boolean inside = location == Location.INTERIOR;
    for (Object near : arcs.isEmpty() ? List.of() : arcs.query(new Envelope(point))) {
      Arc arc = (Arc) near;
      Border.Circle circle = Objects.requireNonNull(arc.circle());
      if (arc.distance(point.x, point.y) <= rounding(arc)) {
        return true;
      } else if (Arc.norm(point.x - circle.x(), point.y - circle.y()) < circle.radius()) {
        int side = Orientation.index(arc.from(), arc.to(), point);
        if (side == Orientation.COLLINEAR && mayMove) {
          return contains(Arc.straight(point, arc.at(0.5)).at(OFF_CHORD), false);
        }
        inside ^= side == (arc.sweep() > 0 ? Orientation.RIGHT : Orientation.LEFT);
      }
    }
    return inside || location == Location.BOUNDARY;
  }
}
