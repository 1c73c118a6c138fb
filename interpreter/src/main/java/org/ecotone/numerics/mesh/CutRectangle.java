package org.ecotone.numerics.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.ecotone.problem.geometry.Border;

/**
 * Gauss's rule on a rectangle that lines cross. It is cut into strips where the lines end, cross or
 * leave it, so that within a strip each piece lies between two of them.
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
    List<Border> lines = new ArrayList<>(all);
    lines.removeIf(line -> !meets(line));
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
    Rule across = rule;
    Cuts xs = new Cuts(west, east);
    for (int i = 0; i < lines.size(); i++) {
      across = lines.get(i) instanceof Border.Circle ? curved : across;
      cuts(lines.get(i), xs);
      for (int j = 0; j < i; j++) {
        Crossings.of(lines.get(i), lines.get(j), xs::add);
      }
    }
    double[] cuts = xs.ascending();
    for (int strip = 0; strip + 1 < cuts.length; strip++) {
      double width = cuts[strip + 1] - cuts[strip];
      for (int q = 0; width > 0 && q < across.points().length; q++) {
        double x = cuts[strip] + width * across.points()[q];
        Cuts ys = new Cuts(south, north);
        for (Border line : lines) {
          heights(line, x, ys);
        }
        column(x, width * across.weights()[q], ys.ascending(), rule, integrand);
      }
    }
  }

  /** The same where no line crosses it, and it is known to count. */
  void integrate(Rule rule, Integrand integrand) {
    for (int i = 0; i < rule.points().length; i++) {
      for (int j = 0; j < rule.points().length; j++) {
        integrand.add(
            west + (east - west) * rule.points()[i],
            south + (north - south) * rule.points()[j],
            (east - west) * (north - south) * rule.weights()[i] * rule.weights()[j]);
      }
    }
  }

  private static void column(double x, double width, double[] ys, Rule rule, Integrand integrand) {
    for (int piece = 0; piece + 1 < ys.length; piece++) {
      double height = ys[piece + 1] - ys[piece];
      if (height > 0 && integrand.covers(x, ys[piece] + height / 2)) {
        for (int q = 0; q < rule.points().length; q++) {
          integrand.add(
              x, ys[piece] + height * rule.points()[q], width * height * rule.weights()[q]);
        }
      }
    }
  }

  /** Gathers the values that lie between two ends. */
  private static final class Cuts {
    private double[] values = new double[FEW_LINES];
    private int count = 2;

    Cuts(double low, double high) {
      values[0] = low;
      values[1] = high;
    }

    void add(double value) {
      if (value > values[0] && value < values[1]) {
        values = count < values.length ? values : Arrays.copyOf(values, 2 * count);
        values[count++] = value;
      }
    }

    /** With the ends. */
    double[] ascending() {
      double[] sorted = Arrays.copyOf(values, count);
      Arrays.sort(sorted);
      return sorted;
    }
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
  private void cuts(Border line, Cuts xs) {
    if (line instanceof Border.Circle circle) {
      for (double y : new double[] {circle.y(), south, north}) {
        chord(circle.x(), circle.radius(), y - circle.y(), xs);
      }
    } else if (line instanceof Border.Segment s) {
      xs.add(s.x1());
      xs.add(s.x2());
      xs.add(crossing(s.y1(), s.y2(), south, s.x1(), s.x2()));
      xs.add(crossing(s.y1(), s.y2(), north, s.x1(), s.x2()));
    }
  }

  private static void heights(Border line, double x, Cuts ys) {
    if (line instanceof Border.Circle circle) {
      chord(circle.y(), circle.radius(), x - circle.x(), ys);
    } else if (line instanceof Border.Segment s) {
      ys.add(crossing(s.x1(), s.x2(), x, s.y1(), s.y2()));
    }
  }

  /** One coordinate of a segment where the other has some value; NaN if it never has. */
  private static double crossing(double from, double to, double at, double a, double b) {
    double share = (at - from) / (to - from);
    return share > 0 && share < 1 ? a + share * (b - a) : Double.NaN;
  }

  private static void chord(double centre, double radius, double offset, Cuts ends) {
    double half = Math.sqrt((radius - offset) * (radius + offset));
    ends.add(centre - half);
    ends.add(centre + half);
  }
}
