package org.ecotone.language.data.vector;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.ecotone.runtime.Request;
import org.locationtech.jts.algorithm.Area;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.index.strtree.STRtree;

/**
 * Sorts rings into polygons by their places alone, since writers do not agree on order or winding.
 * A ring directly inside an outer ring is a hole, and one directly inside a hole is an island.
 */
final class RingNesting {
  /**
   * So many vertices of a ring are tried, since a hole may touch its outer ring or stray over it.
   */
  private static final int SAMPLES = 16;

  private static final GeometryFactory FACTORY = new GeometryFactory();

  private static final class Node {
    final LinearRing ring;
    final double area;
    final IndexedPointInAreaLocator locator;
    final List<LinearRing> holes = new ArrayList<>();
    boolean isHole;

    Node(LinearRing ring) {
      this.ring = ring;
      area = Area.ofRing(ring.getCoordinateSequence());
      locator = new IndexedPointInAreaLocator(ring);
    }

    boolean holds(Node other) {
      if (area <= other.area
          || !ring.getEnvelopeInternal().covers(other.ring.getEnvelopeInternal())) {
        return false;
      }
      int edges = other.ring.getNumPoints() - 1;
      int inside = 0;
      int outside = 0;
      for (int i = 0; i < edges; i += 1 + edges / SAMPLES) {
        Coordinate corner = other.ring.getCoordinateN(i);
        Coordinate middle = LineSegment.midPoint(corner, other.ring.getCoordinateN(i + 1));
        for (int location : new int[] {locator.locate(corner), locator.locate(middle)}) {
          inside += location == Location.INTERIOR ? 1 : 0;
          outside += location == Location.EXTERIOR ? 1 : 0;
        }
      }
      return inside > outside;
    }
  }

  private RingNesting() {}

  static List<Polygon> polygons(List<LinearRing> rings) {
    if (rings.size() == 1) {
      return List.of(FACTORY.createPolygon(rings.get(0)));
    }
    List<Node> nodes =
        rings.stream()
            .map(Node::new)
            .sorted(Comparator.comparingDouble(node -> -node.area))
            .toList();
    STRtree index = new STRtree();
    nodes.forEach(node -> index.insert(node.ring.getEnvelopeInternal(), node));
    for (Node node : nodes) {
      Request.check();
      List<Node> near = new ArrayList<>();
      index.query(node.ring.getEnvelopeInternal(), other -> near.add((Node) other));
      near.stream()
          .filter(other -> other.holds(node))
          .min(Comparator.comparingDouble(other -> other.area))
          .filter(parent -> !parent.isHole)
          .ifPresent(
              parent -> {
                node.isHole = true;
                parent.holes.add(node.ring);
              });
    }
    return nodes.stream()
        .filter(node -> !node.isHole)
        .map(node -> FACTORY.createPolygon(node.ring, node.holes.toArray(new LinearRing[0])))
        .toList();
  }
}
