package org.ecotone.problem.geometry.offset;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.ecotone.problem.geometry.Arc;
import org.ecotone.problem.geometry.Border.Circle;
import org.ecotone.problem.geometry.Metric;
import org.ecotone.problem.geometry.Outline;
import org.ecotone.problem.geometry.Ring;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.geometry.Size;
import org.ecotone.problem.geometry.offset.GeodesicOffset.Traced;
import org.ecotone.problem.geometry.offset.OffsetCurve.Piece;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;
import org.locationtech.jts.geom.Coordinate;

/** The buffer of a finite shape in the plane. A core is what the buffer of its outside leaves. */
record PlaneBuffer(Shape shape, double distance) {
  /** An error in area or perimeter below this share is well within the default tolerance. */
  private static final double NEGLIGIBLE = 1e-7;

  /** A shape below this share of the distance is nearly lost in its rounding, and is a point. */
  private static final double SPECK = 1e-12;

  Buffer find() {
    Shape.Box box = shape.bounds().orElseThrow();
    if (shape.metric().isFlat() && box.longestSide() < SPECK * distance) {
      return Buffer.exact(new Shape.Ball(box.low(), distance));
    }
    double largest = Boundary.largestCoordinate(box);
    for (double ulps : Boundary.ROUNDING_ULPS) {
      double rounding = ulps * Math.ulp(largest + Math.abs(distance));
      Optional<Buffer> found =
          Boundary.of(shape, rounding).flatMap(rings -> around(rings, rounding));
      if (found.isPresent()) {
        return found.get();
      }
    }
    throw Failure.noAnswer(
        null,
        "The edge of this buffer cannot be traced at a distance of " + Digits.brief(distance) + ".",
        "Parts of it only just touch, so change the distance a little.");
  }

  private Optional<Buffer> around(List<Ring> rings, double rounding) {
    Metric metric = shape.metric();
    if (rings.isEmpty()) {
      return Optional.of(Buffer.EMPTY);
    } else if (Math.abs(distance) <= Boundary.ROUNDING_ULPS.get(0) * rounding) {
      return Optional.of(Buffer.exact(shape));
    }
    GeodesicOffset geodesics = new GeodesicOffset(metric, Math.abs(distance));
    List<List<Neighbourhood>> neighbourhoods =
        rings.stream()
            .map(this::facing)
            .map(
                ring ->
                    metric.isFlat()
                        ? ring.edges().stream().map(this::neighbourhood).toList()
                        : geodesics.neighbourhoods(ring))
            .toList();
    Term contains = shape.contains();
    Predicate<Coordinate> isOnRight = point -> Boundary.isInside(contains, point) == distance < 0;
    return OffsetCurve.of(neighbourhoods, isOnRight, rounding)
        .map(paths -> paths.isEmpty() ? Buffer.EMPTY : bounded(paths, geodesics));
  }

  private Ring facing(Ring ring) {
    return distance < 0 ? ring.inverted() : ring;
  }

  private Neighbourhood neighbourhood(Arc edge) {
    double reach = Math.abs(distance);
    return edge.circle() == null
        ? Neighbourhood.Stadium.of(
            edge,
            new Circle(edge.from().x, edge.from().y, reach),
            new Circle(edge.to().x, edge.to().y, reach))
        : new Neighbourhood.Band(edge, reach);
  }

  private Buffer bounded(List<List<Piece>> paths, GeodesicOffset geodesics) {
    Metric metric = geodesics.metric();
    List<Ring> rings = paths.stream().map(OffsetCurve::ring).toList();
    Size size = rings.stream().map(ring -> ring.size(metric)).reduce(Size.ZERO, Size::plus);
    if (metric.isFlat()
        || geodesics.deviation(paths) * size.length() < NEGLIGIBLE * Math.abs(size.area())) {
      return Buffer.exact(outline(rings, size));
    }
    List<Traced> traced =
        paths.stream().map(geodesics::trace).filter(one -> one.ring().edgeCount() > 2).toList();
    if (traced.isEmpty()) {
      return Buffer.EMPTY;
    }
    Outline outline =
        outline(
            traced.stream().map(Traced::ring).toList(),
            traced.stream().map(Traced::size).reduce(Size.ZERO, Size::plus));
    double gaps = traced.stream().mapToDouble(Traced::gaps).sum();
    // A ring's length changes by 2π times a change of the distance.
    return new Buffer(
        Optional.of(outline), gaps < NEGLIGIBLE * outline.perimeter() ? 0 : gaps / (2 * Math.PI));
  }

  private Outline outline(List<Ring> rings, Size size) {
    return new Outline(
        rings.stream().map(Mitres::of).map(this::facing).toList(),
        shape.metric(),
        distance < 0 ? size.reversed() : size);
  }
}
