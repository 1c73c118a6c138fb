package org.ecotone.numerics.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;

/**
 * The least value of a sampled function over its whole range, ends included, and where it is taken.
 *
 * <p>The rule is our own: each dip of the samples is refined as a {@link LocalMinimum}, unless even
 * a convex function through its neighbours would stay above the best so far. Of minima that cannot
 * be told apart, the first is given and the second is reported as a tie.
 */
public final class GlobalMinimum {
  /**
   * Intervals are halved only down to one part in this many of the range; Brent's does the rest.
   */
  private static final int FINEST_PARTITION = 100;

  /**
   * Values that agree to this share of their scale tie for good: no more accuracy would part them.
   */
  private static final double EXACT_TIE = 1e-11;

  private final LocalMinimum first;
  private final OptionalDouble tie;

  /** The error that a tie gives the place, while more accuracy might still break it. */
  private final double ambiguity;

  /** {@code lowest} holds, in ascending order of place, the minima that cannot be told apart. */
  private GlobalMinimum(List<LocalMinimum> lowest) {
    first = lowest.get(0);
    tie = lowest.stream().skip(1).mapToDouble(LocalMinimum::point).findFirst();
    ambiguity =
        tie.isPresent() && first.sample().error() > EXACT_TIE * first.value().scale()
            ? Math.abs(tie.getAsDouble() - first.point())
            : 0;
  }

  /** The function's grid must have been sampled; {@code budget} caps the subdivision. */
  public static GlobalMinimum of(SampledFunction function, int budget) {
    function.subdivide(
        (left, right, deviation, width) ->
            width > function.span() / FINEST_PARTITION
                && Math.min(left.value(), right.value()) - deviation < upperBound(function),
        budget);
    List<LocalMinimum> candidates = candidates(function);
    candidates.sort(Comparator.comparingDouble(LocalMinimum::point));
    Estimate least =
        candidates.stream()
            .map(LocalMinimum::sample)
            .min(Comparator.comparingDouble(Estimate::value))
            .orElseThrow();
    return new GlobalMinimum(
        candidates.stream().filter(candidate -> !candidate.value().isAbove(least)).toList());
  }

  /** Dips of nearly one depth, as of a periodic function, can be ranked only by refining each. */
  private static List<LocalMinimum> candidates(SampledFunction function) {
    double[] x = function.points();
    Estimate[] y = function.values().toArray(new Estimate[0]);
    double upperBound = upperBound(function);
    List<Integer> dips = new ArrayList<>();
    for (int i = 0; i < x.length; i++) {
      if (isDip(y, i) && !(lowerBound(x, y, i) > upperBound)) {
        dips.add(i);
      }
    }
    dips.sort(Comparator.comparingDouble(i -> y[i].value()));
    List<LocalMinimum> found = new ArrayList<>();
    for (int i : dips) {
      if (found.isEmpty() || !(lowerBound(x, y, i) > upperBound)) {
        LocalMinimum minimum =
            LocalMinimum.of(
                function, x[Math.max(0, i - 1)], x[i], x[Math.min(x.length - 1, i + 1)]);
        found.add(minimum);
        Estimate bottom = minimum.sample();
        upperBound = Math.min(upperBound, bottom.value() + bottom.error());
      }
    }
    return found;
  }

  /** Of a run of equal samples, only the first counts. */
  private static boolean isDip(Estimate[] y, int i) {
    return (i == 0 || y[i].value() < y[i - 1].value())
        && y[i].value() <= y[Math.min(y.length - 1, i + 1)].value();
  }

  /** A value that the minimum surely does not exceed. */
  private static double upperBound(SampledFunction function) {
    return function.values().stream()
        .mapToDouble(value -> value.value() + value.error())
        .min()
        .orElseThrow();
  }

  private static double lowerBound(double[] x, Estimate[] y, int i) {
    return y[i].value() - y[i].error() - depth(x, y, i);
  }

  /**
   * How far a convex function could fall below a sample, given its neighbours: each side's line,
   * carried across the other. At an end, the one rise that is seen stands in for it.
   */
  private static double depth(double[] x, Estimate[] y, int i) {
    if (i == 0 || i + 1 == x.length) {
      return y[i == 0 ? 1 : i - 1].value() - y[i].value();
    }
    double ratio = (x[i + 1] - x[i]) / (x[i] - x[i - 1]);
    return Math.max(
        (y[i - 1].value() - y[i].value()) * Math.max(1, ratio),
        (y[i + 1].value() - y[i].value()) * Math.max(1, 1 / ratio));
  }

  public Estimate value() {
    return first.value();
  }

  /** This takes further samples, which the value does not need. */
  public Estimate place() {
    if (ambiguity > 0) {
      Estimate place = first.placeByComparison();
      return new Estimate(place.value(), Math.max(ambiguity, place.error()), place.scale());
    }
    return first.place();
  }

  /** The next place at which the function is as low, as far as can be told. */
  public OptionalDouble tie() {
    return tie;
  }
}
