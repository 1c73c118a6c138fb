package org.ecotone.numerics.search;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The first samples of a range, chosen without regard to the function: an almost even grid, and a
 * logarithmic one in its first interval if the range spans orders of magnitude. The rule is our
 * own.
 */
final class SamplingGrid {
  /** With ends in a greater ratio, an even grid's first interval would span a large factor. */
  private static final double WIDE_RATIO = 20;

  /** Points move by up to this share of the spacing, so that no period matches the grid. */
  private static final double JITTER = 0.2;

  /** The logarithmic grid stops at this share of the upper end, since it cannot reach zero. */
  private static final double LOWEST = 1e-9;

  /** A lower end below this share of the upper is taken to stand for zero. */
  private static final double AS_ZERO = 1e-8;

  /** The logarithmic grid spreads the count over this many factors of e. */
  private static final double E_FOLDS = 10;

  /** The same towards zero, where the range gives no sign that the smallest values matter. */
  private static final double E_FOLDS_TO_ZERO = 60;

  private SamplingGrid() {}

  /** The inner points that part a range into about {@code count} intervals, in no order. */
  static double[] of(double from, double to, int count) {
    if (!(from >= 0 && to > WIDE_RATIO * from)) {
      return even(from, to, count).toArray();
    }
    // A third of the count is left for the logarithmic grid.
    int evenCount = 2 * count / 3;
    double low = Math.max(from, LOWEST * to);
    double ratio = (to - from) / evenCount / low + 1;
    double perEFold = count / (from > AS_ZERO * to ? E_FOLDS : E_FOLDS_TO_ZERO);
    int steps = (int) Math.ceil(Math.log(ratio) * perEFold);
    return DoubleStream.concat(
            even(from, to, evenCount),
            IntStream.range(1, steps).mapToDouble(i -> low * Math.pow(ratio, (double) i / steps)))
        .toArray();
  }

  private static DoubleStream even(double from, double to, int count) {
    return IntStream.range(1, count)
        .mapToDouble(i -> from + (to - from) * (i + JITTER * Math.sin(i * i)) / count);
  }
}
