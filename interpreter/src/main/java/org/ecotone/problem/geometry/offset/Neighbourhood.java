package org.ecotone.problem.geometry.offset;

import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.ecotone.problem.geometry.Arc;
import org.ecotone.problem.geometry.Border.Circle;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.math.Vector2D;

/** The points within the buffer's distance of one edge. */
sealed interface Neighbourhood {
  Arc edge();

  /** The points within the distance of the edge's start. */
  Circle first();

  /** The direction from the start (0) or the end (1) of the edge to that of its offset. */
  Vector2D normal(int end);

  /** Its border along the right of the edge, if it has one there. */
  Optional<Arc> offset();

  /** A circle that holds it. */
  Circle bound();

  boolean covers(Coordinate point);

  /** Gives each share at which a curve may cross its border, and some others. */
  void cut(Arc curve, double tolerance, DoubleConsumer shares);

  static Coordinate on(Circle circle, Vector2D direction) {
    return new Coordinate(
        circle.x() + circle.radius() * direction.getX(),
        circle.y() + circle.radius() * direction.getY());
  }

  /**
   * Of a straight edge: the convex hull of two disks, which on the ellipsoid differ in size.
   *
   * @param along the direction from the first centre to the last
   * @param taper how fast the radius grows in that direction
   */
  record Stadium(Arc edge, Circle first, Circle last, Vector2D along, double taper)
      implements Neighbourhood {
    /** No real taper is steeper, but on an edge as short as its rounding it may seem so. */
    private static final double MAX_TAPER = 0.9;

    static Stadium of(Arc edge, Circle first, Circle last) {
      Vector2D axis = new Vector2D(last.x() - first.x(), last.y() - first.y());
      if (axis.lengthSquared() == 0) {
        axis = new Vector2D(edge.from(), edge.to());
      }
      double taper = (last.radius() - first.radius()) / axis.length();
      return new Stadium(
          edge, first, last, axis.normalize(), Math.max(-MAX_TAPER, Math.min(MAX_TAPER, taper)));
    }

    /** The outward normal of the right side (1) or the left (-1). */
    private Vector2D side(int sign) {
      double across = sign * Math.sqrt(1 - taper * taper);
      return new Vector2D(
          across * along.getY() - taper * along.getX(),
          -across * along.getX() - taper * along.getY());
    }

    @Override
    public Vector2D normal(int end) {
      return side(1);
    }

    @Override
    public Optional<Arc> offset() {
      return Optional.of(Arc.straight(on(first, side(1)), on(last, side(1))));
    }

    @Override
    public Circle bound() {
      return NeighbourhoodTree.enclosing(first, last);
    }

    @Override
    public boolean covers(Coordinate point) {
      double x = point.x - first.x();
      double y = point.y - first.y();
      double ahead = x * along.getX() + y * along.getY();
      double aside = Math.abs(x * along.getY() - y * along.getX());
      double length = Arc.norm(last.x() - first.x(), last.y() - first.y());
      double nearest =
          Math.max(0, Math.min(length, ahead + taper * aside / Math.sqrt(1 - taper * taper)));
      return Arc.norm(ahead - nearest, aside) < first.radius() + taper * nearest;
    }

    @Override
    public void cut(Arc curve, double tolerance, DoubleConsumer shares) {
      curve.cut(first, tolerance, shares);
      curve.cut(last, tolerance, shares);
      curve.cut(on(first, side(1)), side(1), tolerance, shares);
      curve.cut(on(first, side(-1)), side(-1), tolerance, shares);
    }
  }

  /** Of an arc in the flat plane. */
  record Band(Arc edge, double distance) implements Neighbourhood {
    private Circle concentric(double change) {
      Circle own = Objects.requireNonNull(edge.circle());
      return new Circle(own.x(), own.y(), own.radius() + change);
    }

    @Override
    public Circle first() {
      return new Circle(edge.from().x, edge.from().y, distance);
    }

    private Circle last() {
      return new Circle(edge.to().x, edge.to().y, distance);
    }

    @Override
    public Vector2D normal(int end) {
      return edge.normal(end);
    }

    @Override
    public Optional<Arc> offset() {
      Circle circle = concentric(Math.copySign(distance, edge.sweep()));
      return circle.radius() > 0
          ? Optional.of(
              new Arc(on(first(), normal(0)), on(last(), normal(1)), circle, edge.sweep()))
          : Optional.empty();
    }

    @Override
    public Circle bound() {
      Coordinate middle = edge.at(0.5);
      return new Circle(middle.x, middle.y, distance + edge.length() / 2);
    }

    @Override
    public boolean covers(Coordinate point) {
      return edge.distance(point.x, point.y) < distance;
    }

    @Override
    public void cut(Arc curve, double tolerance, DoubleConsumer shares) {
      curve.cut(first(), tolerance, shares);
      curve.cut(last(), tolerance, shares);
      curve.cut(concentric(distance), tolerance, shares);
      if (concentric(-distance).radius() > 0) {
        curve.cut(concentric(-distance), tolerance, shares);
      }
    }
  }
}
