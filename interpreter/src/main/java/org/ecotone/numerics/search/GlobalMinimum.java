package org.ecotone.numerics.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.syntax.Digits;

/** The least value of a curve over its whole range, and where it is taken. */
public final class GlobalMinimum {

  private final SampledFunction curve;
  private final double span;
  private final double place;
  private final double step;

  /** The distance to another minimum that may be as low, or 0. */
  private final double rival;

  private GlobalMinimum(SampledFunction curve, double place, double step, double rival) {
    this.rival = rival;
    this.curve = curve;
    this.span = curve.to() - curve.from();
    this.place = place;
    this.step = step;
  }

  /**
   * The curve must have been surveyed. Of minima that cannot be told apart, gives the first and
   * says so.
   */
  public static GlobalMinimum of(SampledFunction curve, int budget, Consumer<String> warnOfTie) {
    double span = curve.to() - curve.from();
    curve.investigate(
        (left, right, bulge, width) ->
            width > span / 100
                && Math.abs(left.value() - right.value()) < 2 * bulge
                && Math.min(left.value(), right.value()) - bulge < lowest(curve),
        budget);
    double[] x = curve.samples().keySet().stream().mapToDouble(Double::doubleValue).toArray();
    Num[] y = curve.samples().values().toArray(new Num[0]);
    double ceiling = lowest(curve);
    List<Integer> dips = new ArrayList<>();
    for (int i = 0; i < x.length; i++) {
      Num before = y[Math.max(0, i - 1)];
      Num after = y[Math.min(x.length - 1, i + 1)];
      double depth = depth(x, y, i);
      if ((i == 0 || y[i].value() < before.value())
          && y[i].value() <= after.value()
          && !(y[i].value() - y[i].error() - depth > ceiling)) {
        dips.add(i);
      }
    }
    dips.sort(Comparator.comparingDouble(i -> y[i].value()));
    // Dips of nearly one depth, as in many seasons, can be ranked only by descending into each.
    List<GlobalMinimum> found = new ArrayList<>();
    for (int i : dips) {
      int before = Math.max(0, i - 1);
      int after = Math.min(x.length - 1, i + 1);
      if (found.isEmpty() || !(y[i].value() - y[i].error() - depth(x, y, i) > ceiling)) {
        found.add(descend(curve, x[before], x[i], x[after]));
        Num bottom = curve.fine(found.get(found.size() - 1).place);
        ceiling = Math.min(ceiling, bottom.value() + bottom.error());
      }
    }
    found.sort(Comparator.comparingDouble(one -> one.place));
    Num least =
        found.stream()
            .map(one -> curve.fine(one.place))
            .min(Comparator.comparingDouble(Num::value))
            .orElseThrow();
    List<GlobalMinimum> best = found.stream().filter(one -> !isAbove(one.value(), least)).toList();
    if (best.size() > 1) {
      warnOfTie.accept(
          "The extreme value is also taken at " + Digits.brief(best.get(1).place) + ".");
      return best.get(0).tiedWith(best.get(1));
    }
    return best.get(0);
  }

  /**
   * How far a convex curve could fall below a sample, given its neighbours: each side's line,
   * carried across the other.
   */
  private static double depth(double[] x, Num[] y, int i) {
    if (i == 0 || i + 1 == x.length) {
      return y[i == 0 ? 1 : i - 1].value() - y[i].value();
    }
    double ratio = (x[i + 1] - x[i]) / (x[i] - x[i - 1]);
    return Math.max(
        (y[i - 1].value() - y[i].value()) * Math.max(1, ratio),
        (y[i + 1].value() - y[i].value()) * Math.max(1, 1 / ratio));
  }

  /** A tie that more accuracy might break leaves the place uncertain. */
  private GlobalMinimum tiedWith(GlobalMinimum other) {
    return new GlobalMinimum(
        curve,
        place,
        step,
        curve.fine(place).error() > 1e-11 * value().scale() ? Math.abs(other.place - place) : 0);
  }

  private static double lowest(SampledFunction curve) {
    return curve.samples().values().stream()
        .mapToDouble(value -> value.value() + value.error())
        .min()
        .orElseThrow();
  }

  private static boolean isAbove(Num value, Num other) {
    return value.value() - SampledFunction.noise(value)
        > other.value() + SampledFunction.noise(other);
  }

  private static GlobalMinimum descend(
      SampledFunction curve, double low, double start, double high) {
    double relative = Math.max(1e-14, 0.02 * curve.accuracy());
    double absolute = relative * 1e-2 * (high - low);
    if (start == low || start == high) {
      double inside = start + 1e-3 * (start == low ? high - low : low - high);
      if (curve.fine(inside).value() >= curve.fine(start).value()) {
        return new GlobalMinimum(curve, start, absolute, 0);
      }
    }
    double x =
        new BrentOptimizer(relative, absolute)
            .optimize(
                new MaxEval(1000),
                new UnivariateObjectiveFunction(at -> curve.fine(at).value()),
                GoalType.MINIMIZE,
                new SearchInterval(low, high, start))
            .getPoint();
    return new GlobalMinimum(curve, x, 2 * (relative * Math.abs(x) + absolute), 0);
  }

  public Num value() {
    Num there = curve.fine(place);
    if (place - step < curve.from() || place + step > curve.to()) {
      return there;
    }
    double left = Math.abs(curve.fine(place - step).value() - there.value());
    double right = Math.abs(curve.fine(place + step).value() - there.value());
    // At a jump only the gentler side says how much lower the function could get.
    double slack =
        Math.max(left, right) > 1e-3 * there.scale() + 1e3 * Math.min(left, right)
            ? Math.min(left, right)
            : Math.max(left, right);
    double rise =
        curve.samples().values().stream()
                .mapToDouble(Num::value)
                .filter(Double::isFinite)
                .max()
                .orElse(0)
            - there.value();
    return new Num(
        there.value(),
        there.error() + slack,
        Math.abs(there.value()) > slack ? there.scale() : Math.max(there.scale(), rise));
  }

  public Num place() {
    Num there = curve.fine(place);
    double radius = step;
    while (radius < span && !(isHigher(place - radius, there) && isHigher(place + radius, there))) {
      radius *= 4;
    }
    Num found =
        new Num(
            place,
            Math.max(rival, Math.min(radius, span)),
            Math.abs(place) > radius ? Math.abs(place) : span);
    boolean atEnd = place == curve.from() || place == curve.to();
    return rival > 0 || atEnd || radius <= curve.accuracy() * Math.abs(place)
        ? found
        : flatSpot(found);
  }

  private boolean isHigher(double x, Num there) {
    return x < curve.from() || x > curve.to() || isAbove(curve.fine(x), there);
  }

  /**
   * Comparing values finds a smooth minimum only to the square root of their error; the zero of the
   * slope does better.
   */
  private Num flatSpot(Num found) {
    Num best = found;
    double room = Math.min(place - curve.from(), curve.to() - place) / 2;
    double h = Math.min(room, Math.max(8 * found.error(), 0.02 * Math.min(span, found.scale())));
    double previous = Double.NaN;
    for (int round = 0; round < 7 && h > 2 * found.error(); round++) {
      double[] f = new double[5];
      double noise = 0;
      for (int k = -2; k <= 2; k++) {
        Num sample = curve.fine(place + k * h);
        f[k + 2] = sample.value();
        noise = Math.max(noise, SampledFunction.noise(sample));
      }
      double slope = (f[0] - 8 * f[1] + 8 * f[3] - f[4]) / (12 * h);
      double bend = (16 * (f[1] + f[3]) - f[0] - f[4] - 30 * f[2]) / (12 * h * h);
      double vertex = place - slope / bend;
      double error =
          Math.abs(vertex - previous)
              + 1.5 * noise / (h * bend)
              + (vertex - place) * (vertex - place) / (20 * h);
      if (bend > 0 && error < best.error() && Math.abs(vertex - place) < found.error()) {
        best = new Num(vertex, error, found.scale());
      }
      if (best.error() <= curve.accuracy() * best.scale()) {
        break;
      }
      previous = vertex;
      h /= 2.5;
    }
    return best;
  }
}
