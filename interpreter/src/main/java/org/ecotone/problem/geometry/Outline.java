package org.ecotone.problem.geometry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ecotone.language.model.Kind;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateFilter;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.operation.valid.IsValidOp;
import org.locationtech.jts.operation.valid.TopologyValidationError;

/** Polygons, perhaps with holes and in several pieces. As a symbol, 1 inside and on the edge. */
public final class Outline implements Shape, PiecewiseConstant {
  /** Each vertex becomes a node of the mesh, so this bounds the cost of the coarsest one. */
  public static final int MAX_VERTICES = 100_000;

  /** The fewest points in a closed ring: three corners, and the first again. */
  private static final int MIN_RING_POINTS = 4;

  /** An outline with this many points is described by their number, not listed. */
  private static final int TOO_MANY_TO_LIST = 10;

  /** About the size of a vertex with its segment in the index that locates points. */
  private static final long VERTEX_BYTES = 150;

  private static final GeometryFactory FACTORY = new GeometryFactory();

  private final Geometry geometry;
  private final IndexedPointInAreaLocator locator;

  private Outline(Geometry geometry) {
    this.geometry = geometry;
    this.locator = new IndexedPointInAreaLocator(geometry);
  }

  /**
   * Each polygon is its outer ring and then its holes, in either winding, closed or not. Polygons
   * may touch or overlap.
   */
  public static Outline of(List<List<List<double[]>>> polygons) {
    long vertices = polygons.stream().flatMap(List::stream).mapToLong(List::size).sum();
    if (vertices > MAX_VERTICES) {
      throw Failure.limit(
          null,
          "The outline has "
              + vertices
              + " vertices, which is more than the limit of "
              + MAX_VERTICES
              + ".",
          "Simplify it in a GIS.");
    }
    List<Polygon> parts = new ArrayList<>();
    for (List<List<double[]>> rings : polygons) {
      parts.add(polygon(rings));
    }
    Geometry all = FACTORY.buildGeometry(parts);
    return new Outline(parts.size() == 1 || all.isValid() ? all : all.union());
  }

  private static Polygon polygon(List<List<double[]>> rings) {
    Polygon polygon =
        FACTORY.createPolygon(
            ring(rings.get(0)),
            rings.stream().skip(1).map(Outline::ring).toArray(LinearRing[]::new));
    TopologyValidationError fault = new IsValidOp(polygon).getValidationError();
    if (polygon.convexHull().getArea() == 0) {
      throw Failure.invalid(null, "The outline is empty: its corners lie on one line.", "");
    } else if (fault != null) {
      String what =
          switch (fault.getErrorType()) {
            case TopologyValidationError.HOLE_OUTSIDE_SHELL -> "has a hole outside it";
            case TopologyValidationError.NESTED_HOLES -> "has a hole inside a hole";
            default -> "crosses itself";
          };
      throw Failure.invalid(
          null,
          "The outline "
              + what
              + " at ("
              + Digits.coordinate(fault.getCoordinate().x)
              + ", "
              + Digits.coordinate(fault.getCoordinate().y)
              + ").",
          "List the corners in order round the edge.");
    }
    return polygon;
  }

  private static LinearRing ring(List<double[]> points) {
    List<Coordinate> corners = new ArrayList<>();
    for (double[] point : points) {
      if (corners.isEmpty()
          || !corners.get(corners.size() - 1).equals2D(new Coordinate(point[0], point[1]))) {
        corners.add(new Coordinate(point[0], point[1]));
      }
    }
    if (corners.size() > 1 && !corners.get(0).equals2D(corners.get(corners.size() - 1))) {
      corners.add(corners.get(0));
    }
    if (corners.size() < MIN_RING_POINTS) {
      throw Failure.invalid(
          null, "The outline is empty: a polygon needs three different corners.", "");
    }
    return FACTORY.createLinearRing(corners.toArray(new Coordinate[0]));
  }

  public long bytes() {
    return VERTEX_BYTES * geometry.getNumPoints();
  }

  public double[] centroid() {
    return new double[] {geometry.getCentroid().getX(), geometry.getCentroid().getY()};
  }

  public double area() {
    return geometry.getArea();
  }

  public double perimeter() {
    return geometry.getLength();
  }

  /** Moved so that {@code origin} is at zero, then stretched along each axis. */
  public Outline projected(double[] origin, double[] factors) {
    return new Outline(
        AffineTransformation.scaleInstance(factors[0], factors[1])
            .transform(
                AffineTransformation.translationInstance(-origin[0], -origin[1])
                    .transform(geometry)));
  }

  @Override
  public Kind kind() {
    return Kind.OUTLINE;
  }

  @Override
  public int dimension() {
    return 2;
  }

  @Override
  public Term contains() {
    return term();
  }

  @Override
  public Optional<Box> bounds() {
    Envelope box = geometry.getEnvelopeInternal();
    return Optional.of(
        new Box(List.of(box.getMinX(), box.getMinY()), List.of(box.getMaxX(), box.getMaxY())));
  }

  @Override
  public Shape mapped(double factor, List<Double> offset) {
    return new Outline(
        new AffineTransformation(
                factor,
                0,
                offset.isEmpty() ? 0 : offset.get(0),
                0,
                factor,
                offset.size() < 2 ? 0 : offset.get(1))
            .transform(geometry));
  }

  @Override
  public double at(double[] point) {
    return locator.locate(new Coordinate(point[0], point[1])) == Location.EXTERIOR ? 0 : 1;
  }

  @Override
  public Range range() {
    return Range.TRUTH;
  }

  @Override
  public List<Border> borders(Box window) {
    List<Border> borders = new ArrayList<>();
    Geometry rings = geometry.getBoundary();
    for (int ring = 0; ring < rings.getNumGeometries(); ring++) {
      Coordinate[] corners = rings.getGeometryN(ring).getCoordinates();
      for (int i = 0; i + 1 < corners.length; i++) {
        borders.add(
            new Border.Segment(corners[i].x, corners[i].y, corners[i + 1].x, corners[i + 1].y));
      }
    }
    return borders;
  }

  /** As the language would write it. */
  public String literal() {
    List<String> parts = new ArrayList<>();
    for (int i = 0; i < geometry.getNumGeometries(); i++) {
      Geometry rings = geometry.getGeometryN(i).getBoundary();
      parts.add(
          IntStream.range(0, rings.getNumGeometries())
              .mapToObj(
                  ring ->
                      Arrays.stream(rings.getGeometryN(ring).getCoordinates())
                          .skip(1)
                          .map(
                              corner ->
                                  "(" + Digits.full(corner.x) + ", " + Digits.full(corner.y) + ")")
                          .collect(Collectors.joining(", ", "polygon(", ")")))
              .collect(Collectors.joining(" and not ")));
    }
    return String.join(" or ", parts);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Outline that && geometry.equalsExact(that.geometry);
  }

  @Override
  public int hashCode() {
    return geometry.hashCode();
  }

  @Override
  public String toString() {
    return geometry.getNumPoints() < TOO_MANY_TO_LIST
        ? literal()
        : "an outline of " + geometry.getNumPoints() + " vertices";
  }

  @Override
  public Shape rounded() {
    Geometry copy = geometry.copy();
    copy.apply(
        (CoordinateFilter)
            corner ->
                corner.setCoordinate(
                    new Coordinate(Coordinates.rounded(corner.x), Coordinates.rounded(corner.y))));
    copy.geometryChanged();
    return new Outline(copy);
  }
}
