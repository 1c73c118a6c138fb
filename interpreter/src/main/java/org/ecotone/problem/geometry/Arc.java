package org.ecotone.problem.geometry;

import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.math.Vector2D;

/**
 * An edge of an outline: part of a circle, or straight if it has none. A place on it is given as a
 * share of the way along.
 *
 * @param sweep the angle through which it turns anticlockwise, at most about half a turn
 */
public record Arc(Coordinate from, Coordinate to, Border.@Nullable Circle circle, double sweep) {
  public static Arc straight(Coordinate from, Coordinate to) {
    return new Arc(from, to, null, 0);
  }

  /** Unlike {@link Math#hypot}, this is quick; no coordinate is large enough to overflow. */
  public static double norm(double x, double y) {
    return Math.sqrt(x * x + y * y);
  }

  public double chord() {
    return norm(to.x - from.x, to.y - from.y);
  }

  public double length() {
    return circle == null ? chord() : circle.radius() * Math.abs(sweep);
  }

  /** How far its middle stands off the chord. */
  public double sagitta() {
    return circle == null ? 0 : 2 * circle.radius() * Math.pow(Math.sin(sweep / 4), 2);
  }

  public Coordinate at(double share) {
    if (share == 0 || share == 1) {
      return share == 0 ? from : to;
    } else if (circle == null) {
      return new Coordinate(from.x + share * (to.x - from.x), from.y + share * (to.y - from.y));
    }
    Coordinate centre = new Coordinate(circle.x(), circle.y());
    return new Vector2D(centre, from).rotate(share * sweep).translate(centre);
  }

  /** The unit normal on its right. */
  public Vector2D normal(double share) {
    if (circle == null) {
      return new Vector2D(to.y - from.y, from.x - to.x).normalize();
    }
    Vector2D outward = new Vector2D(new Coordinate(circle.x(), circle.y()), at(share)).normalize();
    return sweep > 0 ? outward : outward.negate();
  }

  public Arc part(double start, double end) {
    return new Arc(at(start), at(end), circle, sweep * (end - start));
  }

  public Arc reversed() {
    return new Arc(to, from, circle, circle == null ? 0 : -sweep);
  }

  public Envelope envelope() {
    Envelope box = new Envelope(from, to);
    for (int side = 0; circle != null && side < 4; side++) {
      double reach = side < 2 ? circle.radius() : -circle.radius();
      double x = circle.x() + (side % 2 == 0 ? reach : 0);
      double y = circle.y() + (side % 2 == 0 ? 0 : reach);
      double share = share(x, y);
      if (share > 0 && share < 1) {
        box.expandToInclude(x, y);
      }
    }
    return box;
  }

  /** The share at which its line or circle passes nearest to a point. It may lie beyond an end. */
  public double share(double x, double y) {
    if (circle == null) {
      double dx = to.x - from.x;
      double dy = to.y - from.y;
      return ((x - from.x) * dx + (y - from.y) * dy) / (dx * dx + dy * dy);
    }
    double ax = from.x - circle.x();
    double ay = from.y - circle.y();
    double bx = x - circle.x();
    double by = y - circle.y();
    double angle = Math.signum(sweep) * Math.atan2(ax * by - ay * bx, ax * bx + ay * by);
    return (angle < Math.abs(sweep) / 2 - Math.PI ? angle + 2 * Math.PI : angle) / Math.abs(sweep);
  }

  public double distance(double x, double y) {
    double share = share(x, y);
    if (!(share > 0 && share < 1)) {
      return Math.min(norm(x - from.x, y - from.y), norm(x - to.x, y - to.y));
    }
    return circle == null
        ? Math.abs((x - from.x) * (to.y - from.y) - (y - from.y) * (to.x - from.x)) / chord()
        : Math.abs(norm(x - circle.x(), y - circle.y()) - circle.radius());
  }

  /**
   * Gives the shares at which it meets the line through a point with this unit normal. Curves that
   * pass within {@code tolerance} of being tangent meet once. A share may lie beyond an end.
   */
  public void cut(Coordinate point, Vector2D normal, double tolerance, DoubleConsumer shares) {
    double nx = normal.getX();
    double ny = normal.getY();
    if (circle == null) {
      double first = nx * (from.x - point.x) + ny * (from.y - point.y);
      double last = nx * (to.x - point.x) + ny * (to.y - point.y);
      if (first * last < 0) {
        shares.accept(first / (first - last));
      }
      return;
    }
    double aside = nx * (circle.x() - point.x) + ny * (circle.y() - point.y);
    if (Math.abs(aside) <= circle.radius() + tolerance) {
      double half = halfChord(circle.radius(), aside, tolerance);
      shares.accept(
          share(circle.x() - aside * nx + half * ny, circle.y() - aside * ny - half * nx));
      shares.accept(
          share(circle.x() - aside * nx - half * ny, circle.y() - aside * ny + half * nx));
    }
  }

  /** The same for a circle. */
  public void cut(Border.Circle other, double tolerance, DoubleConsumer shares) {
    if (circle == null) {
      double length = chord();
      double aside =
          ((other.x() - from.x) * (to.y - from.y) - (other.y() - from.y) * (to.x - from.x))
              / length;
      if (Math.abs(aside) <= other.radius() + tolerance) {
        double half = halfChord(other.radius(), aside, tolerance) / length;
        double middle = share(other.x(), other.y());
        shares.accept(middle - half);
        shares.accept(middle + half);
      }
      return;
    }
    double dx = other.x() - circle.x();
    double dy = other.y() - circle.y();
    double apart = norm(dx, dy);
    double sum = circle.radius() + other.radius();
    double difference = circle.radius() - other.radius();
    double gap = Math.max(apart - sum, Math.abs(difference) - apart);
    if (apart > tolerance && gap <= tolerance) {
      double along = (apart * apart + difference * sum) / (2 * apart);
      double aside = gap > -tolerance ? 0 : halfChord(circle.radius(), along, 0);
      for (double side : new double[] {aside, -aside}) {
        shares.accept(
            share(
                circle.x() + (along * dx - side * dy) / apart,
                circle.y() + (along * dy + side * dx) / apart));
      }
    }
  }

  private static double halfChord(double radius, double aside, double tolerance) {
    return Math.abs(aside) > radius - tolerance
        ? 0
        : Math.sqrt((radius - aside) * (radius + aside));
  }

  /** The same line, for a mesh. */
  Border border() {
    if (circle != null && sweep < 0) {
      return reversed().border();
    }
    Border.Segment ends = new Border.Segment(from.x, from.y, to.x, to.y);
    return circle == null
        ? ends
        : new Border.Circle(circle.x(), circle.y(), circle.radius(), new Border.Span(ends, sweep));
  }
}
