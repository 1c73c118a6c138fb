package org.ecotone.numerics.search;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import org.ecotone.problem.failure.SearchFailure;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.runtime.Failure;

/**
 * A function of one number with the samples taken of it so far. A point is evaluated again only if
 * more accuracy is wanted there.
 *
 * <p>Intervals are halved wherever the second divided differences nearby allow a turning point that
 * matters to the caller. The rule is our own. It finds whatever bends the samples, but not a
 * feature that lies wholly between two of them: {@link SamplingPoints} is for those.
 */
public final class SampledFunction {
  /** Signs are looked for at this accuracy, which is cheap; only results are refined further. */
  public static final double ROUGH = 1e-3;

  /** No value is asked for more accurately: this is a few hundred roundings. */
  public static final double FINEST = 1e-13;

  /** A sign that the working accuracy leaves open gets one more try, at this share of it. */
  private static final double SIGN_RETRY = 1e-3;

  /**
   * Exact samples come no closer than this share of their place, so that a jump ends the halving.
   */
  private static final double CLOSEST = 1e-10;

  /**
   * For that purpose a place counts as at least this share of the range, or zero would have no end.
   */
  private static final double NEAR_ZERO = 1e-6;

  /**
   * An end without a value is moved inwards by this share of the range, below the usual tolerance.
   */
  private static final double INSET = 1e-7;

  /** A parabola turns where its rise is below its deviation; this allows for other shapes. */
  private static final double TURNING_MARGIN = 2;

  /** An indicator is resolved to this share of the range only, since it is known only roughly. */
  private static final double INDICATOR_RESOLUTION = ROUGH * ROUGH;

  /** The function, evaluated to an accuracy relative to its own scale. */
  public interface Function {
    Estimate at(double x, double accuracy);
  }

  /** Says whether a turning point between two samples would matter. */
  interface Criterion {
    /**
     * {@code deviation} is four times what a parabola of the curvature nearby leaves its chord by.
     */
    boolean matters(Estimate left, Estimate right, double deviation, double width);
  }

  private final Function function;
  private final double accuracy;
  private final NavigableMap<Double, Estimate> samples = new TreeMap<>();
  private final Map<Double, Double> askedFor = new HashMap<>();
  private double from;
  private double to;

  /** {@code accuracy} is the working accuracy, to which results are wanted. */
  public SampledFunction(Function function, Range range, double accuracy) {
    this.function = function;
    this.accuracy = accuracy;
    from = range.low();
    to = range.high();
  }

  /** The range, within any end at which the function has no value. */
  public Range range() {
    return new Range(from, to);
  }

  double from() {
    return from;
  }

  double to() {
    return to;
  }

  double span() {
    return to - from;
  }

  double accuracy() {
    return accuracy;
  }

  int sampleCount() {
    return samples.size();
  }

  /** The places of the samples so far, ascending. */
  double[] points() {
    return samples.keySet().stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** Their values, in the same order. */
  Collection<Estimate> values() {
    return samples.values();
  }

  Estimate at(double x, double wanted) {
    Estimate known = samples.get(x);
    if (known == null
        || (known.error() > wanted * known.scale() && requireNonNull(askedFor.get(x)) > wanted)) {
      known = function.at(x, wanted);
      samples.put(x, known);
      askedFor.put(x, wanted);
    }
    return known;
  }

  Estimate fine(double x) {
    return at(x, accuracy);
  }

  Estimate rough(double x) {
    return at(x, Math.max(ROUGH, accuracy));
  }

  /** The sign at a point: 0 where no accuracy tells the value from zero. */
  int sign(double x) {
    Estimate value = rough(x);
    if (isSignOpen(value)) {
      value = fine(x);
    }
    if (isSignOpen(value)) {
      value = at(x, Math.max(FINEST, SIGN_RETRY * accuracy));
    }
    return isSignOpen(value) ? 0 : (int) Math.signum(value.value());
  }

  private static boolean isSignOpen(Estimate value) {
    return value.mayBeZero() && value.error() != 0;
  }

  /**
   * Samples the ends, a grid of about {@code count} intervals, and the extra points in the range.
   */
  public void sampleGrid(int count, List<Double> extra) {
    from = usableEnd(from, to);
    to = usableEnd(to, from);
    for (double x : SamplingGrid.of(from, to, count)) {
      rough(x);
    }
    extra.stream().filter(x -> x > from && x < to).forEach(this::rough);
  }

  /** An end at which the function fails, or is singular at zero, is approached from inside. */
  private double usableEnd(double end, double other) {
    double inside = end + INSET * (other - end);
    try {
      if (Double.isFinite(rough(end).value()) || end != 0) {
        return end;
      }
      samples.remove(end);
    } catch (Failure failure) {
      if (failure.kind() == Failure.Kind.LIMIT) {
        throw failure;
      }
      try {
        rough(inside);
      } catch (Failure again) {
        throw failure;
      }
    }
    rough(inside);
    return inside;
  }

  /** The place of the first sample whose value is not known at all, at any accuracy. */
  public OptionalDouble firstUnknown() {
    return List.copyOf(samples.entrySet()).stream()
        .filter(sample -> Double.isInfinite(sample.getValue().error()))
        .mapToDouble(Map.Entry::getKey)
        .filter(x -> Double.isInfinite(at(x, FINEST).error()))
        .findFirst();
  }

  /** The least and the greatest sample, with those that cannot be told from zero taken as zero. */
  public Range sampledValues() {
    DoubleSummaryStatistics values =
        values().stream()
            .mapToDouble(value -> value.mayBeZero() ? 0 : value.value())
            .summaryStatistics();
    return new Range(values.getMin(), values.getMax());
  }

  /**
   * Adds samples wherever an indicator might rise above zero between them. The indicator is a
   * by-product of evaluating this function, and need not exist at every point.
   */
  public void resolveIndicator(DoubleFunction<OptionalDouble> indicator, int budget) {
    SampledFunction other =
        new SampledFunction(
            (x, wanted) -> {
              rough(x);
              // No comparison holds of NaN, so no interval beside a gap is halved.
              double value = indicator.apply(x).orElse(Double.NaN);
              return new Estimate(value, ROUGH * Math.abs(value), Math.abs(value));
            },
            range(),
            accuracy);
    for (double x : points()) {
      other.rough(x);
    }
    other.subdivide(
        (left, right, deviation, width) ->
            Math.max(left.value(), right.value()) + deviation > 0
                && width > INDICATOR_RESOLUTION * span(),
        budget);
  }

  /** Halves intervals until none may hold a turning point that matters, or the budget is spent. */
  void subdivide(Criterion criterion, int budget) {
    for (boolean more = true; more; ) {
      double[] x = points();
      Estimate[] y = values().toArray(new Estimate[0]);
      if (x.length > budget) {
        throw new SearchFailure.TooManySamples(budget).failure();
      }
      more = false;
      for (int i = 0; i + 1 < x.length; i++) {
        double width = x[i + 1] - x[i];
        double deviation = Math.max(curvature(x, y, i), curvature(x, y, i + 1)) * width * width;
        if (isDivisible(x, y, i)
            && Math.abs(y[i + 1].value() - y[i].value()) < TURNING_MARGIN * deviation
            && criterion.matters(y[i], y[i + 1], deviation, width)) {
          rough(x[i] + width / 2);
          more = true;
        }
      }
    }
  }

  /** Inexact samples come no closer than half of what the accuracy could tell apart. */
  private boolean isDivisible(double[] x, Estimate[] y, int i) {
    double share = y[i].error() + y[i + 1].error() > 0 ? Math.max(CLOSEST, accuracy / 2) : CLOSEST;
    double place = Math.max(Math.min(Math.abs(x[i]), Math.abs(x[i + 1])), NEAR_ZERO * span());
    return x[i + 1] - x[i] > share * place;
  }

  /** The size of the second divided difference at sample i, less what noise could account for. */
  private static double curvature(double[] x, Estimate[] y, int i) {
    if (i == 0 || i + 1 == x.length) {
      return 0;
    }
    double before = x[i] - x[i - 1];
    double after = x[i + 1] - x[i];
    double change =
        (y[i + 1].value() - y[i].value()) / after - (y[i].value() - y[i - 1].value()) / before;
    double noise =
        (y[i + 1].noise() + y[i].noise()) / after + (y[i].noise() + y[i - 1].noise()) / before;
    return Double.isFinite(change - noise)
        ? Math.max(0, Math.abs(change) - noise) / (before + after)
        : 0;
  }
}
