package org.ecotone.numerics.mesh;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.ecotone.problem.geometry.Border;

/**
 * Gauss's rule on a rectangle that lines cross. It is cut into strips at the ends of the lines and
 * where they leave it, so that within a strip each piece lies between two of them. Lines may cross
 * each other only where one of them ends.
 */
record CutRectangle(double west, double south, double east, double north) {
  /** The work grows as the square of the lines, so a rectangle with more is quartered first. */
  private static final int FEW_LINES = 8;

  /** Quartering stops here, since any number of lines may meet at one point. */
  private static final int MAX_DEPTH = 7;

  /** A rule on [0, 1]. */
  record Rule(double[] points, double[] weights) {
    static Rule gauss(int count) {
      GaussIntegrator gauss = new GaussIntegratorFactory().legendre(count, 0, 1);
      return new Rule(
          IntStream.range(0, count).mapToDouble(gauss::getPoint).toArray(),
          IntStream.range(0, count).mapToDouble(gauss::getWeight).toArray());
    }

    /** After the change of variable 3s² − 2s³, which smooths a square root at either end. */
    Rule clustered() {
      return new Rule(
          Arrays.stream(points).map(s -> s * s * (3 - 2 * s)).toArray(),
          IntStream.range(0, points.length)
              .mapToDouble(i -> 6 * points[i] * (1 - points[i]) * weights[i])
              .toArray());
    }
  }

  /** Takes the points of the rule. */
  interface Integrand {
    /** Whether the piece around this point counts at all. */
    boolean covers(double x, double y);

    void add(double x, double y, double weight);
  }

  /** {@code curved} serves across the strips where a line is a circle. */
  void integrate(List<Border> lines, Rule rule, Rule curved, Integrand integrand) {
    integrate(lines, rule, curved, integrand, 0);
  }

  private void integrate(List<Border> all, Rule rule, Rule curved, Integrand integrand, int depth) {
    List<Border> lines = all.stream().filter(this::meets).toList();
    if (lines.size() > FEW_LINES && depth < MAX_DEPTH) {
      double x = (west + east) / 2;
      double y = (south + north) / 2;
      for (CutRectangle quarter :
          List.of(
              new CutRectangle(west, south, x, y),
              new CutRectangle(x, south, east, y),
              new CutRectangle(west, y, x, north),
              new CutRectangle(x, y, east, north))) {
        quarter.integrate(lines, rule, curved, integrand, depth + 1);
      }
      return;
    }
    Rule across = lines.stream().anyMatch(Border.Circle.class::isInstance) ? curved : rule;
    double[] cuts = within(west, east, lines.stream().flatMapToDouble(this::cuts));
    for (int strip = 0; strip + 1 < cuts.length; strip++) {
      double width = cuts[strip + 1] - cuts[strip];
      for (int q = 0; q < across.points().length; q++) {
        double x = cuts[strip] + width * across.points()[q];
        double[] ys =
            within(south, north, lines.stream().flatMapToDouble(line -> heights(line, x)));
        column(x, width * across.weights()[q], ys, rule, integrand);
      }
    }
  }

  /** The same where no line crosses it. */
  void integrate(Rule rule, Integrand integrand) {
    if (integrand.covers((west + east) / 2, (south + north) / 2)) {
      for (int i = 0; i < rule.points().length; i++) {
        for (int j = 0; j < rule.points().length; j++) {
          integrand.add(
              west + (east - west) * rule.points()[i],
              south + (north - south) * rule.points()[j],
              (east - west) * (north - south) * rule.weights()[i] * rule.weights()[j]);
        }
      }
    }
  }

  private static void column(double x, double width, double[] ys, Rule rule, Integrand integrand) {
    for (int piece = 0; piece + 1 < ys.length; piece++) {
      double height = ys[piece + 1] - ys[piece];
      if (integrand.covers(x, ys[piece] + height / 2)) {
        for (int q = 0; q < rule.points().length; q++) {
          integrand.add(
              x, ys[piece] + height * rule.points()[q], width * height * rule.weights()[q]);
        }
      }
    }
  }

  /** The two ends, and the values between them, ascending. */
  private static double[] within(double low, double high, DoubleStream values) {
    return DoubleStream.concat(DoubleStream.of(low, high), values.filter(v -> v > low && v < high))
        .sorted()
        .distinct()
        .toArray();
  }

  boolean meets(Border line) {
    if (line instanceof Border.Circle circle) {
      double nearX = Math.max(west, Math.min(east, circle.x())) - circle.x();
      double nearY = Math.max(south, Math.min(north, circle.y())) - circle.y();
      double farX = Math.max(circle.x() - west, east - circle.x());
      double farY = Math.max(circle.y() - south, north - circle.y());
      return Math.hypot(nearX, nearY) < circle.radius() && Math.hypot(farX, farY) > circle.radius();
    }
    Border.Segment s = (Border.Segment) line;
    double dx = s.x2() - s.x1();
    double dy = s.y2() - s.y1();
    double offset = dx * ((south + north) / 2 - s.y1()) - dy * ((west + east) / 2 - s.x1());
    return Math.max(s.x1(), s.x2()) > west
        && Math.min(s.x1(), s.x2()) < east
        && Math.max(s.y1(), s.y2()) > south
        && Math.min(s.y1(), s.y2()) < north
        && 2 * Math.abs(offset) <= Math.abs(dx) * (north - south) + Math.abs(dy) * (east - west);
  }

  /** The values of x at which a line ends, turns back, or passes the top or the bottom. */
  private DoubleStream cuts(Border line) {
    if (line instanceof Border.Circle circle) {
      return DoubleStream.of(circle.y(), south, north)
          .flatMap(y -> chord(circle.x(), circle.radius(), y - circle.y()));
    }
    Border.Segment s = (Border.Segment) line;
    return DoubleStream.concat(
        DoubleStream.of(s.x1(), s.x2()),
        DoubleStream.of(south, north).flatMap(y -> crossing(s.y1(), s.y2(), y, s.x1(), s.x2())));
  }

  private static DoubleStream heights(Border line, double x) {
    if (line instanceof Border.Circle circle) {
      return chord(circle.y(), circle.radius(), x - circle.x());
    }
    Border.Segment s = (Border.Segment) line;
    return crossing(s.x1(), s.x2(), x, s.y1(), s.y2());
  }

  /** One coordinate of a segment where the other, which runs between two values, has a third. */
  private static DoubleStream crossing(double from, double to, double at, double a, double b) {
    double share = (at - from) / (to - from);
    return share > 0 && share < 1 ? DoubleStream.of(a + share * (b - a)) : DoubleStream.empty();
  }

  private static DoubleStream chord(double centre, double radius, double offset) {
    double half = Math.sqrt((radius - offset) * (radius + offset));
    return half > 0 ? DoubleStream.of(centre - half, centre + half) : DoubleStream.empty();
  }
}
