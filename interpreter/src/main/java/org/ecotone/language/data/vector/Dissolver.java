package org.ecotone.language.data.vector;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ecotone.runtime.Request;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.TopologyException;
import org.locationtech.jts.geom.util.PolygonExtracter;
import org.locationtech.jts.index.strtree.STRtree;
import org.locationtech.jts.noding.ValidatingNoder;
import org.locationtech.jts.noding.snap.SnappingNoder;
import org.locationtech.jts.operation.distance.IndexedFacetDistance;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.operation.union.UnaryUnionOp;
import org.locationtech.jts.operation.union.UnionStrategy;

/**
 * Unites polygons. Where a vertex of one lies on the edge of another, rounding in the file leaves a
 * crack, which would count twice in the perimeter and be a wall to a species. Such cracks are shut.
 */
final class Dissolver {
  /** Rounding a vertex and an edge to a step parts them by up to the diagonal of that step. */
  private static final double STEPS = 1.5;

  /** The widest crack, in metres: that which six decimals of a degree leave. */
  private static final double WIDEST = 0.17;

  /** Any crack narrower than this, in metres, is shut, since a change of system leaves such. */
  private static final double NARROWEST = 0.001;

  /** No crack is wider than this share of the whole, whose units may not be metres. */
  private static final double LARGEST_SHARE = 1e-4;

  private static final double EQUATOR_METRES = 40_075_017;

  /** A number is a multiple of a step if it is so to this share of the step. */
  private static final double MULTIPLE = 1e-3;

  private static final int MOST_DECIMALS = 9;
  private static final GeometryFactory FACTORY = new GeometryFactory();

  private Dissolver() {}

  static Geometry union(List<Polygon> polygons, Optional<Longitudes> longitudes) {
    if (polygons.size() == 1) {
      return polygons.get(0);
    }
    Geometry all = FACTORY.buildGeometry(polygons);
    double metre = longitudes.map(round -> round.turn() / EQUATOR_METRES).orElse(1.0);
    double crack =
        Math.min(
            LARGEST_SHARE * all.getEnvelopeInternal().getDiameter(),
            Math.max(NARROWEST * metre, Math.min(WIDEST * metre, STEPS * step(all))));
    List<Polygon> united = new ArrayList<>();
    for (List<Polygon> cluster : clusters(polygons, crack)) {
      Request.check();
      united.addAll(cluster.size() == 1 ? cluster : parts(dissolved(cluster, crack)));
    }
    return FACTORY.buildGeometry(united);
  }

  static List<Polygon> parts(Geometry geometry) {
    List<Polygon> parts = new ArrayList<>();
    PolygonExtracter.getPolygons(geometry, parts);
    parts.removeIf(Polygon::isEmpty);
    return parts;
  }

  /** The last decimal place to which the coordinates were written, or 0 if there is none. */
  private static double step(Geometry all) {
    Coordinate[] points = all.getCoordinates();
    for (int decimals = 0; decimals <= MOST_DECIMALS; decimals++) {
      double parts = Math.pow(10, decimals);
      if (Arrays.stream(points).allMatch(at -> isWhole(at.x * parts) && isWhole(at.y * parts))) {
        return 1 / parts;
      }
    }
    return 0;
  }

  private static boolean isWhole(double value) {
    return Math.abs(value - Math.rint(value)) < MULTIPLE;
  }

  /** The sets of polygons that are chained by overlaps or cracks. Most islands stand alone. */
  private static List<List<Polygon>> clusters(List<Polygon> polygons, double crack) {
    STRtree index = new STRtree();
    List<Neighbour> all = polygons.stream().map(Neighbour::new).toList();
    all.forEach(one -> index.insert(one.polygon.getEnvelopeInternal(), one));
    List<List<Polygon>> clusters = new ArrayList<>();
    for (Neighbour first : all) {
      List<Neighbour> cluster = new ArrayList<>(first.taken ? List.of() : List.of(first));
      first.taken = true;
      for (int i = 0; i < cluster.size(); i++) {
        Request.check();
        Neighbour member = cluster.get(i);
        Envelope near = new Envelope(member.polygon.getEnvelopeInternal());
        near.expandBy(crack);
        for (Object found : index.query(near)) {
          Neighbour other = (Neighbour) found;
          if (!other.taken && member.isWithin(other, crack)) {
            other.taken = true;
            cluster.add(other);
          }
        }
      }
      if (!cluster.isEmpty()) {
        clusters.add(cluster.stream().map(member -> member.polygon).toList());
      }
    }
    return clusters;
  }

  /** A polygon, with the indexes that are built if it proves to have others near. */
  private static final class Neighbour {
    final Polygon polygon;
    final IndexedPointInAreaLocator locator;
    @Nullable IndexedFacetDistance edges;
    boolean taken;

    Neighbour(Polygon polygon) {
      this.polygon = polygon;
      locator = new IndexedPointInAreaLocator(polygon);
    }

    boolean isWithin(Neighbour other, double distance) {
      if (polygon.getNumPoints() < other.polygon.getNumPoints()) {
        return other.isWithin(this, distance);
      }
      IndexedFacetDistance index = edges == null ? new IndexedFacetDistance(polygon) : edges;
      edges = index;
      return holds(other) || other.holds(this) || index.isWithinDistance(other.polygon, distance);
    }

    private boolean holds(Neighbour other) {
      Coordinate corner = other.polygon.getCoordinate();
      return polygon.getEnvelopeInternal().intersects(corner)
          && locator.locate(corner) != Location.EXTERIOR;
    }
  }

  private static Geometry dissolved(List<Polygon> cluster, double crack) {
    Geometry union = overlaid(cluster);
    for (double tolerance = crack; tolerance > crack * MULTIPLE; tolerance /= 2) {
      Request.check();
      try {
        return OverlayNG.overlay(
            union,
            FACTORY.createPolygon(),
            OverlayNG.UNION,
            new ValidatingNoder(new SnappingNoder(tolerance)));
      } catch (TopologyException unlucky) {
        // Snapping can make new crossings, which another tolerance avoids.
      }
    }
    return union;
  }

  /** In halves that lie side by side, so that shared edges go early and the work can be stopped. */
  private static Geometry overlaid(List<Polygon> cluster) {
    UnaryUnionOp union = new UnaryUnionOp(cluster);
    union.setUnionFunction(
        new UnionStrategy() {
          @Override
          public Geometry union(Geometry first, Geometry second) {
            Request.check();
            return OverlayNGRobust.overlay(first, second, OverlayNG.UNION);
          }

          @Override
          public boolean isFloatingPrecision() {
            return true;
          }
        });
    return union.union();
  }
}
