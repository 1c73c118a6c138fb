package org.ecotone.numerics.mesh;

import java.util.function.DoubleConsumer;
import org.ecotone.problem.geometry.Border;

/** The values of x at which two lines cross. Those that do not may give NaN. */
final class Crossings {
  private Crossings() {}

  static void of(Border one, Border other, DoubleConsumer xs) {
    if (one instanceof Border.Segment a && other instanceof Border.Segment b) {
      segments(a, b, xs);
    } else if (one instanceof Border.Segment a && other instanceof Border.Circle b) {
      segmentAndCircle(a, b, xs);
    } else if (one instanceof Border.Circle a && other instanceof Border.Circle b) {
      circles(a, b, xs);
    } else {
      of(other, one, xs);
    }
  }

  private static void segments(Border.Segment a, Border.Segment b, DoubleConsumer xs) {
    double dx = b.x2() - b.x1();
    double dy = b.y2() - b.y1();
    double before = dx * (a.y1() - b.y1()) - dy * (a.x1() - b.x1());
    double after = dx * (a.y2() - b.y1()) - dy * (a.x2() - b.x1());
    along(a, before / (before - after), xs);
  }

  private static void segmentAndCircle(Border.Segment a, Border.Circle b, DoubleConsumer xs) {
    double dx = a.x2() - a.x1();
    double dy = a.y2() - a.y1();
    double length = Math.hypot(dx, dy);
    double foot = (dx * (b.x() - a.x1()) + dy * (b.y() - a.y1())) / length;
    double offset = (dx * (b.y() - a.y1()) - dy * (b.x() - a.x1())) / length;
    double half = Math.sqrt((b.radius() - offset) * (b.radius() + offset));
    along(a, (foot - half) / length, xs);
    along(a, (foot + half) / length, xs);
  }

  private static void along(Border.Segment line, double share, DoubleConsumer xs) {
    if (share > 0 && share < 1) {
      xs.accept(line.x1() + share * (line.x2() - line.x1()));
    }
  }

  private static void circles(Border.Circle a, Border.Circle b, DoubleConsumer xs) {
    double dx = b.x() - a.x();
    double dy = b.y() - a.y();
    double distance = Math.hypot(dx, dy);
    double foot = (distance + (a.radius() - b.radius()) * (a.radius() + b.radius()) / distance) / 2;
    double half = Math.sqrt((a.radius() - foot) * (a.radius() + foot));
    xs.accept(a.x() + (foot * dx - half * dy) / distance);
    xs.accept(a.x() + (foot * dx + half * dy) / distance);
  }
}
