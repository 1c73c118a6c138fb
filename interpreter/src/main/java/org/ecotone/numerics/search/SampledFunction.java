package org.ecotone.numerics.search;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.runtime.Failure;

/**
 * A function of one number, sampled over a range and then wherever its samples leave room for a
 * surprise.
 */
public final class SampledFunction {
  /** Signs are looked for at this accuracy, and only results are polished. */
  public static final double ROUGH = 1e-3;

  static final double FINEST = 1e-13;

  /**
   * Samples come no closer than this share of their place; if they are inexact, no closer than the
   * accuracy could tell apart.
   */
  private static final double CLOSEST = 1e-10;

  /** The function, evaluated to an accuracy relative to its own scale. */
  public interface Function {
    Num at(double x, double accuracy);
  }

  /**
   * Says whether the stretch between two samples, which may bulge by {@code bulge}, needs another.
   */
  public interface Suspicion {
    boolean holds(Num left, Num right, double bulge, double width);
  }

  private final Function function;
  private final double accuracy;
  private final TreeMap<Double, Num> samples = new TreeMap<>();
  private final Map<Double, Double> accuracies = new HashMap<>();
  private double from;
  private double to;

  public SampledFunction(Function function, double from, double to, double accuracy) {
    this.function = function;
    this.accuracy = accuracy;
    this.from = from;
    this.to = to;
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

  double accuracy() {
    return accuracy;
  }

  NavigableMap<Double, Num> samples() {
    return samples;
  }

  Num at(double x, double wanted) {
    Num known = samples.get(x);
    if (known == null
        || (known.error() > wanted * known.scale() && accuracies.getOrDefault(x, 1.0) > wanted)) {
      known = function.at(x, wanted);
      samples.put(x, known);
      accuracies.put(x, wanted);
    }
    return known;
  }

  Num fine(double x) {
    return at(x, accuracy);
  }

  Num rough(double x) {
    return at(x, Math.max(ROUGH, accuracy));
  }

  /** The sign at a point, or 0 if no accuracy decides it. */
  int sign(double x) {
    for (double wanted :
        new double[] {Math.max(ROUGH, accuracy), accuracy, Math.max(FINEST, 1e-3 * accuracy)}) {
      Num value = at(x, wanted);
      if (!value.mayBeZero() || value.error() == 0) {
        return (int) Math.signum(value.value());
      }
    }
    return 0;
  }

  /**
   * Takes the first samples: about {@code count}, and more towards zero if the range spans orders
   * of magnitude.
   */
  public void survey(int count, List<Double> extra) {
    from = usable(from, to);
    to = usable(to, from);
    boolean wide = from >= 0 && to > 20 * from;
    int even = wide ? 2 * count / 3 : count;
    for (int i = 1; i < even; i++) {
      // Slightly uneven, so that a periodic function cannot hide between the samples.
      rough(from + (to - from) * (i + 0.2 * Math.sin(i * i)) / even);
    }
    double low = Math.max(from, 1e-9 * to);
    double gap = (to - from) / even;
    int steps =
        wide
            ? (int)
                Math.ceil(
                    Math.log(gap / low + 1) * (from > 1e-8 * to ? count / 10.0 : count / 60.0))
            : 0;
    for (int i = 1; i < steps; i++) {
      rough(low * Math.pow(gap / low + 1, (double) i / steps));
    }
    extra.stream().filter(x -> x > from && x < to).forEach(this::rough);
  }

  /** The first sample whose value is not known at all. */
  public Optional<Map.Entry<Double, Num>> firstUnknown() {
    return samples.entrySet().stream()
        .filter(sample -> Double.isInfinite(sample.getValue().error()))
        .findFirst();
  }

  /**
   * Adds samples wherever another function, which is known at the same points, might rise above
   * zero between them. It is NaN where it has no meaning.
   */
  public void watch(DoubleUnaryOperator hidden, int budget) {
    SampledFunction other =
        new SampledFunction(
            (x, wanted) -> {
              rough(x);
              double value = hidden.applyAsDouble(x);
              return new Num(value, ROUGH * Math.abs(value), Math.abs(value));
            },
            from,
            to,
            accuracy);
    List.copyOf(samples.keySet()).forEach(other::rough);
    other.investigate(
        (left, right, bulge, width) ->
            Math.abs(right.value() - left.value()) < 2 * bulge
                && Math.max(left.value(), right.value()) + bulge > 0
                && width > ROUGH * ROUGH * (to - from),
        budget);
  }

  static Failure tooRestless(int budget) {
    return Failure.noAnswer(
        null,
        "This changes too often over the range to be searched with " + budget + " samples.",
        "Search a shorter range.");
  }

  /**
   * An end at which the model has no meaning, such as a size of zero, is approached from inside.
   */
  private double usable(double end, double other) {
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
        rough(end + 1e-7 * (other - end));
      } catch (Failure again) {
        throw failure;
      }
    }
    rough(end + 1e-7 * (other - end));
    return end + 1e-7 * (other - end);
  }

  /**
   * Halves suspicious stretches until none is left. The bulge is four times what the curvature
   * nearby would give.
   */
  void investigate(Suspicion suspicion, int budget) {
    for (boolean more = true; more; ) {
      double[] x = samples.keySet().stream().mapToDouble(Double::doubleValue).toArray();
      Num[] y = samples.values().toArray(new Num[0]);
      if (x.length > budget) {
        throw tooRestless(budget);
      }
      more = false;
      for (int i = 0; i + 1 < x.length; i++) {
        double width = x[i + 1] - x[i];
        double bulge = Math.max(curvature(x, y, i), curvature(x, y, i + 1)) * width * width;
        boolean resolvable =
            width
                > (y[i].error() + y[i + 1].error() > 0 ? Math.max(CLOSEST, accuracy / 2) : CLOSEST)
                    * Math.max(Math.min(Math.abs(x[i]), Math.abs(x[i + 1])), 1e-6 * (to - from));
        if (resolvable && bulge > 0 && suspicion.holds(y[i], y[i + 1], bulge, width)) {
          rough(x[i] + width / 2);
          more = true;
        }
      }
    }
  }

  /** The second divided difference at sample i, less what the errors could account for. */
  private static double curvature(double[] x, Num[] y, int i) {
    if (i == 0 || i + 1 == x.length) {
      return 0;
    }
    double before = x[i] - x[i - 1];
    double after = x[i + 1] - x[i];
    double change =
        (y[i + 1].value() - y[i].value()) / after - (y[i].value() - y[i - 1].value()) / before;
    double doubt =
        (noise(y[i + 1]) + noise(y[i])) / after + (noise(y[i]) + noise(y[i - 1])) / before;
    return Double.isFinite(change - doubt)
        ? Math.max(0, Math.abs(change) - doubt) / (before + after)
        : 0;
  }

  /** A value's error, rounding included. */
  static double noise(Num value) {
    return value.error()
        + (Double.isFinite(value.value()) && value.value() != 0 ? 2 * Math.ulp(value.value()) : 0);
  }
}
