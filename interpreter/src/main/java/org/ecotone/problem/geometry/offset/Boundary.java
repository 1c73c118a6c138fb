package org.ecotone.problem.geometry.offset;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ecotone.problem.geometry.Arc;
import org.ecotone.problem.geometry.Border;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.geometry.Linker;
import org.ecotone.problem.geometry.Outline;
import org.ecotone.problem.geometry.Ring;
import org.ecotone.problem.geometry.Shape;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Request;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.index.strtree.STRtree;
import org.locationtech.jts.math.Vector2D;

/**
 * The rings round any shape in the plane. The borders of its pieces are cut where they meet, and
 * those with the shape on one side alone are kept.
 */
final class Boundary {
  /** Borders that are nearer than this share of the shape's size are one, as they are in a mesh. */
  private static final double SAME = 1e-9;

  /**
   * The rounding of a point, in units of the last place of the largest coordinate. A gap of just
   * that width may seem open from one side and shut from the other, so if a ring does not close,
   * the next is tried.
   */
  static final List<Double> ROUNDING_ULPS = List.of(16.0, 256.0, 4096.0, 65536.0);

  private final Term contains;
  private final List<Arc> borders;
  private final STRtree index = new STRtree();
  private final double rounding;
  private final double same;

  private Boundary(Term contains, List<Arc> borders, double rounding, double same) {
    this.contains = contains;
    this.borders = borders;
    this.rounding = rounding;
    this.same = same;
    for (int i = 0; i < borders.size(); i++) {
      index.insert(borders.get(i).envelope(), i);
    }
  }

  /** The rings, with the inside on their left, or nothing if rounding has left one open. */
  static Optional<List<Ring>> of(Shape shape, double rounding) {
    if (shape instanceof Outline outline) {
      return Optional.of(outline.rings());
    }
    List<Arc> borders = shape.pieces().stream().flatMap(Boundary::edges).toList();
    return of(shape.contains(), borders, shape.bounds().orElseThrow().longestSide(), rounding);
  }

  /** The same for the region of about this size where a condition holds. */
  static Optional<List<Ring>> of(Term contains, List<Arc> borders, double size, double rounding) {
    double same = SAME * size + 4 * rounding;
    Boundary boundary = new Boundary(contains, borders, rounding, same);
    List<Arc> kept = new ArrayList<>();
    for (int i = 0; i < boundary.borders.size(); i++) {
      Request.check();
      boundary.keepParts(i, kept);
    }
    // Borders that are tangent are the same for a stretch of about this length.
    return Linker.link(kept, arc -> arc, 4 * Math.sqrt(same * size))
        .map(
            paths ->
                paths.stream()
                    .map(path -> Ring.of(merged(path)))
                    .filter(ring -> ring.edgeCount() > 1)
                    .toList());
  }

  static double largestCoordinate(Shape.Box box) {
    return Stream.concat(box.low().stream(), box.high().stream())
        .mapToDouble(Math::abs)
        .max()
        .orElseThrow();
  }

  static Stream<Arc> edges(Shape piece) {
    return piece instanceof Outline outline
        ? outline.rings().stream().flatMap(ring -> ring.edges().stream())
        : Border.of(piece).stream().flatMap(Boundary::edges);
  }

  static Stream<Arc> edges(Border border) {
    if (border instanceof Border.Circle circle) {
      Coordinate east = new Coordinate(circle.x() + circle.radius(), circle.y());
      Coordinate west = new Coordinate(circle.x() - circle.radius(), circle.y());
      return Stream.of(new Arc(east, west, circle, Math.PI), new Arc(west, east, circle, Math.PI));
    }
    Border.Segment line = (Border.Segment) border;
    return Stream.of(
        Arc.straight(new Coordinate(line.x1(), line.y1()), new Coordinate(line.x2(), line.y2())));
  }

  private void keepParts(int number, List<Arc> kept) {
    Arc border = borders.get(number);
    Envelope near = border.envelope();
    near.expandBy(same);
    List<Arc> earlier = new ArrayList<>();
    TreeSet<Double> cuts = new TreeSet<>(List.of(1.0));
    for (Object found : index.query(near)) {
      int other = (Integer) found;
      if (other != number) {
        cut(border, borders.get(other), cuts);
      }
      if (other < number) {
        earlier.add(borders.get(other));
      }
    }
    double start = 0;
    for (double end : cuts.subSet(0.0, false, 1.0, true)) {
      Arc part = border.part(start, end);
      start = end;
      Coordinate middle = part.at(0.5);
      if (part.length() > same
          && earlier.stream().noneMatch(other -> other.distance(middle.x, middle.y) < same)) {
        Vector2D step = border.normal(border.share(middle.x, middle.y)).multiply(same);
        boolean right = isInside(contains, step.translate(middle));
        if (right != isInside(contains, step.negate().translate(middle))) {
          kept.add(right ? part.reversed() : part);
        }
      }
    }
  }

  private void cut(Arc border, Arc other, Set<Double> cuts) {
    List<Double> shares = new ArrayList<>();
    Border.Circle circle = other.circle();
    if (circle == null) {
      border.cut(other.from(), other.normal(0), rounding, shares::add);
    } else {
      border.cut(circle, rounding, shares::add);
    }
    for (double share : shares) {
      Coordinate at = border.at(share);
      if (other.distance(at.x, at.y) < same) {
        cuts.add(share);
      }
    }
    for (Coordinate end : List.of(other.from(), other.to())) {
      if (border.distance(end.x, end.y) < same) {
        cuts.add(border.share(end.x, end.y));
      }
    }
  }

  static boolean isInside(Term contains, Coordinate point) {
    return Cellwise.valueAt(contains, new double[] {point.x, point.y, 0}) == 1;
  }

  /** Without the vertices inside a straight run along an axis, such as a row of cells has. */
  private static List<Arc> merged(List<Arc> path) {
    return IntStream.range(0, path.size())
        .filter(i -> !continues(path.get(Math.floorMod(i - 1, path.size())), path.get(i)) || i == 0)
        .mapToObj(path::get)
        .toList();
  }

  private static boolean continues(Arc before, Arc after) {
    return before.circle() == null
        && after.circle() == null
        && before.normal(0).equals(after.normal(0));
  }
}
