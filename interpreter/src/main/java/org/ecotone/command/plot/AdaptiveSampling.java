package org.ecotone.command.plot;

import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ecotone.figure.Scale;

/**
 * Places the points of a curve: few where it is straight, many at a bend, a threshold or a jump. It
 * halves intervals until no point is a pixel off its neighbours' chord. A feature that lies wholly
 * between the first points is missed. The rule is our own.
 */
final class AdaptiveSampling {
  /** No more rounds begin after this many points, which are several to a pixel. */
  private static final int MAX_POINTS = 4000;

  /** No narrower interval is halved: a tenth of a pixel, as a share of the figure's width. */
  private static final double NARROWEST = 2e-4;

  /** Points next to a failure may be slow, so the edge of a gap is found only to this width. */
  private static final double GAP_EDGE = 20 * NARROWEST;

  /** The first points are moved by up to this share of an interval, so as not to alias a wave. */
  private static final double JITTER = 0.2;

  /** A rise by this share of the figure's height within the narrowest interval is a jump. */
  private static final double JUMP = 0.08;

  /** At a bend, an interval below this share of its neighbour waits for that to be halved. */
  private static final double GRADING = 0.3;

  private AdaptiveSampling() {}

  /** Starts from so many intervals. {@code values} evaluates a batch, to NaN where it has none. */
  static Polyline trace(Scale axis, boolean logY, int intervals, UnaryOperator<double[]> values) {
    return trace(axis, logY, intervals, new double[0], values);
  }

  /** The same, with some points that must be among the first. */
  static Polyline trace(
      Scale axis, boolean logY, int intervals, double[] knots, UnaryOperator<double[]> values) {
    TreeMap<Double, Double> points = new TreeMap<>();
    double[] spread =
        IntStream.rangeClosed(0, intervals)
            .mapToDouble(
                i ->
                    i == 0 || i == intervals
                        ? (double) i / intervals
                        : (i + JITTER * Math.sin(i * i)) / intervals)
            .toArray();
    double[] wanted =
        DoubleStream.concat(Arrays.stream(spread), Arrays.stream(knots).map(axis::share)).toArray();
    Scale range = axis;
    while (wanted.length > 0 && points.size() < MAX_POINTS + knots.length) {
      double[] found = values.apply(Arrays.stream(wanted).map(axis::at).toArray());
      for (int i = 0; i < wanted.length; i++) {
        points.put(wanted[i], found[i]);
      }
      range =
          Scale.around("", points.values().stream().mapToDouble(Double::doubleValue), logY, false);
      wanted =
          midpoints(
              points.keySet().stream().mapToDouble(Double::doubleValue).toArray(),
              points.values().stream().mapToDouble(range::share).toArray());
    }
    // Between knots that are close, a steep stretch would pass for a jump.
    return brokenAtJumps(points, axis, range, knots.length > 0 ? Double.POSITIVE_INFINITY : JUMP);
  }

  private static Polyline brokenAtJumps(
      NavigableMap<Double, Double> points, Scale axis, Scale range, double jump) {
    DoubleStream.Builder x = DoubleStream.builder();
    DoubleStream.Builder y = DoubleStream.builder();
    for (Map.Entry<Double, Double> point : points.entrySet()) {
      Map.Entry<Double, Double> before = points.lowerEntry(point.getKey());
      if (before != null
          && point.getKey() - before.getKey() <= NARROWEST
          && Math.abs(range.share(point.getValue()) - range.share(before.getValue())) > jump) {
        x.add(Double.NaN);
        y.add(Double.NaN);
      }
      x.add(axis.at(point.getKey()));
      y.add(point.getValue());
    }
    return new Polyline(x.build().toArray(), y.build().toArray());
  }

  /** The middles of the intervals to halve. Both coordinates are shares of their axes. */
  private static double[] midpoints(double[] x, double[] y) {
    boolean[] split = new boolean[x.length - 1];
    for (int i = 0; i < split.length; i++) {
      split[i] |= Double.isNaN(y[i]) != Double.isNaN(y[i + 1]) && x[i + 1] - x[i] > GAP_EDGE;
      double chord =
          i == 0
              ? y[i]
              : y[i - 1] + (y[i + 1] - y[i - 1]) * (x[i] - x[i - 1]) / (x[i + 1] - x[i - 1]);
      if (Math.abs(y[i] - chord) > Passes.VISIBLE) {
        split[i - 1] |= x[i] - x[i - 1] > GRADING * (x[i + 1] - x[i]);
        split[i] |= x[i + 1] - x[i] > GRADING * (x[i] - x[i - 1]);
      }
    }
    return IntStream.range(0, split.length)
        .filter(i -> split[i] && x[i + 1] - x[i] > NARROWEST)
        .mapToDouble(i -> (x[i] + x[i + 1]) / 2)
        .toArray();
  }
}
