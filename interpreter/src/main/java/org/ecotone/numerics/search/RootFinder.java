package org.ecotone.numerics.search;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Digits;

/**
 * Every change of sign of a curve, each with an error that is confirmed by the signs on both sides
 * of it.
 */
public final class RootFinder {
  /** A value with an error of this share of its scale is no zero that the curve only touches. */
  private static final double UNKNOWN = 1e-3;

  /**
   * A jump is closed in on to this share of the accuracy. Nearer still, each value would cost far
   * more.
   */
  private static final double AT_JUMP = 0.02;

  /** A steep crossing is placed by rougher values, but never by more than this factor. */
  private static final double STEEPEST = 400;

  /** The accuracy of the values that place the root at hand. */
  private double needed;

  private final SampledFunction curve;
  private final Consumer<String> warn;

  private RootFinder(SampledFunction curve, Consumer<String> warn) {
    this.curve = curve;
    this.warn = warn;
  }

  /** The curve must have been surveyed. */
  public static List<Num> of(SampledFunction curve, int budget, Consumer<String> warn) {
    return new RootFinder(curve, warn).all(budget);
  }

  /** What a curve without roots looks like, as in "positive throughout, from 1 to 3". */
  public static String describe(SampledFunction curve) {
    DoubleSummaryStatistics values =
        curve.samples().values().stream()
            .mapToDouble(value -> value.mayBeZero() ? 0 : value.value())
            .summaryStatistics();
    String sign =
        values.getMin() > 0
            ? "positive"
            : values.getMax() < 0
                ? "negative"
                : values.getMax() > 0
                    ? "zero or positive"
                    : values.getMin() < 0 ? "zero or negative" : "zero";
    return sign
        + " throughout"
        + (values.getMin() == values.getMax()
            ? ""
            : ", from about "
                + Digits.significant(values.getMin(), 3)
                + " to "
                + Digits.significant(values.getMax(), 3));
  }

  private List<Num> all(int budget) {
    int known;
    do {
      List.copyOf(curve.samples().keySet()).forEach(curve::sign);
      known = curve.samples().size();
      curve.investigate(RootFinder::mayHide, budget);
    } while (curve.samples().size() > known);
    List<Double> xs = List.copyOf(curve.samples().keySet());
    int[] signs = xs.stream().mapToInt(curve::sign).toArray();
    List<Num> roots = new ArrayList<>();
    int last = -1;
    for (int i = 0; i <= xs.size(); i++) {
      if (i < xs.size() && signs[i] == 0) {
        continue;
      }
      boolean narrow =
          i - last <= 2 || xs.get(i - 1) - xs.get(last + 1) < 1e-7 * (curve.to() - curve.from());
      if (last >= 0 && i < xs.size() && signs[i] != signs[last]) {
        roots.add(polish(xs.get(last), xs.get(i)));
      } else if (IntStream.range(last + 1, i)
          .mapToObj(k -> curve.fine(xs.get(k)))
          .anyMatch(value -> value.error() > UNKNOWN * value.scale())) {
        throw Failure.noAnswer(
            null,
            "The sign is not known near "
                + Digits.brief(xs.get(last + 1))
                + ", so a root could be missed there.",
            "Ask for the value there to see why.");
      } else if (i - last > 1 && narrow && (last < 0) != (i == xs.size())) {
        // A range includes its ends, so a zero there counts though only one side of it is seen.
        double end = last < 0 ? curve.from() : curve.to();
        Num value = curve.fine(end);
        double beside = xs.get(last < 0 ? i : last);
        roots.add(
            new Num(
                end,
                2 * value.error() * Math.abs((beside - end) / curve.rough(beside).value()),
                curve.to() - curve.from()));
      }
      last = i;
    }
    return roots;
  }

  /** A stretch is safe if the function is plainly monotone on it, or plainly stays on one side. */
  private static boolean mayHide(Num left, Num right, double bulge, double width) {
    boolean flat = Math.abs(right.value() - left.value()) < 2 * bulge;
    boolean near =
        left.value() * right.value() < 0
            || Math.min(Math.abs(left.value()), Math.abs(right.value())) < bulge;
    return flat && near && !(left.mayBeZero() && right.mayBeZero());
  }

  private Num polish(double low, double high) {
    double span = curve.to() - curve.from();
    double atLow = curve.rough(low).value();
    double atHigh = curve.rough(high).value();
    double precision = Math.max(1e-15, 1e-4 * curve.accuracy());
    double steepness =
        Math.abs(atHigh - atLow)
            / (high - low)
            * Math.min(Math.abs(low), Math.abs(high))
            / Math.max(curve.rough(low).scale(), curve.rough(high).scale());
    needed =
        curve.accuracy()
            * (steepness > 1 && low * high > 0
                ? Math.max(1, Math.min(steepness, STEEPEST) / 4)
                : 1);
    double x = closeIn(low, high, precision);
    Num there = fine(x);
    double slope = Math.abs(atHigh - atLow) / (high - low);
    double radius =
        Math.max(
            Math.min(
                3 * (Math.abs(there.value()) + there.error()) / slope,
                there.mayBeZero()
                    ? span
                    : 4 * Math.max(precision, AT_JUMP * curve.accuracy()) * Math.abs(x)),
            Math.max(4 * Math.ulp(x), 1e-18 * span));
    radius =
        Double.isFinite(there.error())
            ? radius
            : Math.max(4 * AT_JUMP * curve.accuracy() * Math.abs(x), 1e-18 * span);
    while (radius < high - low
        && !(sideHolds(x - radius, low, atLow) && sideHolds(x + radius, high, atHigh))) {
      radius *= 6;
    }
    double beside =
        Math.abs(fine(Math.max(low, x - radius)).value())
            + Math.abs(fine(Math.min(high, x + radius)).value());
    if (beside > 10 * (Math.abs(atLow) + Math.abs(atHigh)) || beside > 1e6 * median()) {
      warn.accept("At " + Digits.brief(x) + " the sign changes through a pole, not through zero.");
    }
    return new Num(x, Math.min(radius, high - low), Math.abs(x) > radius ? Math.abs(x) : span);
  }

  /**
   * Brent's method on rough values, then the secant method on fine ones; or Brent's again if that
   * strays.
   */
  private double closeIn(double low, double high, double precision) {
    double floor = 1e-3 * precision * (high - low);
    BiFunction<Double, DoubleFunction<Num>, Double> brent =
        (relative, values) ->
            new BrentSolver(relative, floor, 0)
                .solve(
                    2000,
                    at ->
                        Math.max(
                            -1e150,
                            Math.min(
                                1e150,
                                (at == low || at == high ? curve.rough(at) : values.apply(at))
                                    .value())),
                    low,
                    high);
    double x = brent.apply(1e-4, curve::rough);
    double step = 1e-3 * (high - low);
    double slope =
        (curve.rough(Math.min(high, x + step)).value()
                - curve.rough(Math.max(low, x - step)).value())
            / (Math.min(high, x + step) - Math.max(low, x - step));
    for (int round = 0; round < 5; round++) {
      Num here = fine(x);
      double next = x - here.value() / slope;
      if (!(next >= low && next <= high)
          || Math.abs(next - x) > 10 * step
          || !(Math.abs(slope) * (high - low)
              < 30 * Math.abs(curve.rough(high).value() - curve.rough(low).value()))) {
        break;
      } else if (Math.abs(next - x) <= precision * Math.abs(x) + floor) {
        return x;
      }
      double change = fine(next).value() - here.value();
      slope = Math.abs(next - x) > 1e-9 * Math.abs(x) && change != 0 ? change / (next - x) : slope;
      x = next;
    }
    return brent.apply(
        Math.max(precision, AT_JUMP * curve.accuracy()),
        at -> curve.rough(at).mayBeZero() ? fine(at) : curve.rough(at));
  }

  private Num fine(double x) {
    return curve.at(x, needed);
  }

  private double median() {
    List<Num> values = List.copyOf(curve.samples().values());
    return Math.max(
            Math.abs(values.get(0).value()), Math.abs(values.get(values.size() - 1).value()))
        + values.stream()
            .mapToDouble(value -> Math.abs(value.value()))
            .sorted()
            .skip(values.size() / 2)
            .findFirst()
            .orElse(0);
  }

  private boolean sideHolds(double x, double end, double atEnd) {
    if (x < curve.from() || x > curve.to() || x == end) {
      return true;
    }
    Num value = fine(x);
    return !value.mayBeZero() && value.value() * Math.signum(atEnd) > 0;
  }
}
