package org.ecotone.command.plot;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ecotone.figure.Scale;

/**
 * Places the points of a curve: few where it is straight, many at a bend, a threshold or a jump.
 */
final class Tracing {
  private static final int MAX_POINTS = 4000;

  /** A share of the figure's width. */
  private static final double NARROWEST = 2e-4;

  private Tracing() {}

  /** The x and y of the points. {@code values} evaluates a batch. */
  static double[][] trace(Scale axis, boolean logY, int first, UnaryOperator<double[]> values) {
    TreeMap<Double, Double> points = new TreeMap<>();
    double[] wanted =
        IntStream.rangeClosed(0, first)
            .mapToDouble(
                i ->
                    i == 0 || i == first ? (double) i / first : (i + 0.2 * Math.sin(i * i)) / first)
            .toArray();
    Scale range = axis;
    while (wanted.length > 0 && points.size() < MAX_POINTS) {
      double[] found = values.apply(Arrays.stream(wanted).map(axis::at).toArray());
      for (int i = 0; i < wanted.length; i++) {
        points.put(wanted[i], found[i]);
      }
      range =
          Scale.around("", points.values().stream().mapToDouble(Double::doubleValue), logY, false);
      wanted =
          more(
              points.keySet().stream().mapToDouble(Double::doubleValue).toArray(),
              points.values().stream().mapToDouble(range::share).toArray());
    }
    DoubleStream.Builder x = DoubleStream.builder();
    DoubleStream.Builder y = DoubleStream.builder();
    for (Map.Entry<Double, Double> point : points.entrySet()) {
      Map.Entry<Double, Double> before = points.lowerEntry(point.getKey());
      if (before != null
          && point.getKey() - before.getKey() <= NARROWEST
          && Math.abs(range.share(point.getValue()) - range.share(before.getValue())) > 0.08) {
        // A jump is no line.
        x.add(Double.NaN);
        y.add(Double.NaN);
      }
      x.add(axis.at(point.getKey()));
      y.add(point.getValue());
    }
    return new double[][] {x.build().toArray(), y.build().toArray()};
  }

  private static double[] more(double[] x, double[] y) {
    boolean[] split = new boolean[x.length - 1];
    for (int i = 0; i < split.length; i++) {
      // Points next to a failure may be slow, so the edge of a gap is not chased far.
      split[i] |= Double.isNaN(y[i]) != Double.isNaN(y[i + 1]) && x[i + 1] - x[i] > 20 * NARROWEST;
      double chord =
          i == 0
              ? y[i]
              : y[i - 1] + (y[i + 1] - y[i - 1]) * (x[i] - x[i - 1]) / (x[i + 1] - x[i - 1]);
      if (Math.abs(y[i] - chord) > Passes.VISIBLE) {
        split[i - 1] |= x[i] - x[i - 1] > 0.3 * (x[i + 1] - x[i]);
        split[i] |= x[i + 1] - x[i] > 0.3 * (x[i] - x[i - 1]);
      }
    }
    return IntStream.range(0, split.length)
        .filter(i -> split[i] && x[i + 1] - x[i] > NARROWEST)
        .mapToDouble(i -> (x[i] + x[i + 1]) / 2)
        .toArray();
  }
}
