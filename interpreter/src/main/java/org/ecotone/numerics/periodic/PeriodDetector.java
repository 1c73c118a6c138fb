package org.ecotone.numerics.periodic;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.time.AdaptiveIntegrator;
import org.ecotone.problem.Unknown;

/**
 * Watches a march for a state that repeats: from season to season, or from one peak of a mean to a
 * later one.
 */
public final class PeriodDetector {
  private static final int MAX_BEATS = 400;
  static final int MAX_MULTIPLE = 16;
  private static final int MAX_WATCHED = 12;
  private static final double ALIKE = 0.04;

  /** A peak: when it came, how high it was, and how far above the trough before it. */
  private record Beat(double time, double height, double amplitude) {}

  private static final class Series {
    private final List<Beat> beats = new ArrayList<>();
    private final double[] times = new double[3];
    private final double[] values = new double[3];
    private double trough = Double.POSITIVE_INFINITY;
    private int count;

    /**
     * Takes a sample; true if the one before it was a peak, by more than the share {@code least}.
     */
    boolean add(double time, double value, double least) {
      System.arraycopy(times, 1, times, 0, 2);
      System.arraycopy(values, 1, values, 0, 2);
      times[2] = time;
      values[2] = value;
      count++;
      trough = Math.min(trough, values[count > 1 ? 1 : 2]);
      if (count < 3
          || !(values[1] > values[0] && values[1] >= values[2])
          || values[1] - trough < least * values[1]) {
        return false;
      }
      double rise = (values[1] - values[0]) / (times[1] - times[0]);
      double bend =
          ((values[2] - values[1]) / (times[2] - times[1]) - rise) / (times[2] - times[0]);
      double top = (times[0] + times[1]) / 2 - rise / (2 * bend);
      double height = values[0] + (top - times[0]) * (rise + bend * (top - times[1]));
      beats.add(new Beat(top, height, height - trough));
      trough = Double.POSITIVE_INFINITY;
      return true;
    }
  }

  private final OptionalDouble season;
  private final Map<Unknown, Series> series = new LinkedHashMap<>();
  private final List<Map<Unknown, Double>> seasons = new ArrayList<>();
  private int beats;
  private int nextReport = 2;

  public PeriodDetector(OptionalDouble season) {
    this.season = season;
  }

  public boolean hasBegun() {
    return season.isEmpty() && beats >= 2;
  }

  public int beats() {
    return beats;
  }

  public boolean isExhausted() {
    return beats > MAX_BEATS;
  }

  public double typicalPeriod() {
    return season.isPresent()
        ? season.getAsDouble()
        : series.values().stream()
            .map(one -> one.beats)
            .filter(list -> list.size() > 3)
            .mapToDouble(
                list -> (list.get(list.size() - 1).time() - list.get(0).time()) / (list.size() - 1))
            .max()
            .orElse(0);
  }

  /** The period, if the march nearly repeats. After each report the next is longer in coming. */
  public OptionalDouble observe(AdaptiveIntegrator integrator) {
    OptionalDouble period = season.isPresent() ? seasonal(integrator) : free(integrator);
    if (period.isEmpty() || beats < nextReport) {
      return OptionalDouble.empty();
    }
    nextReport = beats + 2 + beats / 3;
    return period;
  }

  private OptionalDouble free(AdaptiveIntegrator integrator) {
    OptionalDouble period = OptionalDouble.empty();
    List<DofRange> units = integrator.system().primaries();
    for (int i = 0; i < units.size(); i += 1 + units.size() / MAX_WATCHED) {
      Series one = series.computeIfAbsent(units.get(i).unknown(), key -> new Series());
      if (one.add(
          integrator.time(),
          integrator.system().mean(units.get(i), integrator.state()),
          Math.max(1e-6, 30 * integrator.rounding()))) {
        List<Beat> list = one.beats;
        beats = Math.max(beats, list.size());
        Beat last = list.get(list.size() - 1);
        int lag =
            bestLag(
                list.size() - 1,
                m -> {
                  Beat earlier = list.get(list.size() - 1 - m);
                  return Math.max(
                          Math.abs(last.height() - earlier.height()),
                          Math.abs(last.amplitude() - earlier.amplitude()))
                      / last.amplitude();
                });
        period =
            lag > 0 && period.isEmpty()
                ? OptionalDouble.of(last.time() - list.get(list.size() - 1 - lag).time())
                : period;
      }
    }
    return period;
  }

  private OptionalDouble seasonal(AdaptiveIntegrator integrator) {
    double count = integrator.time() / season.getAsDouble();
    if (Math.abs(count - Math.rint(count)) > 1e-12 * count) {
      return OptionalDouble.empty();
    }
    Map<Unknown, Double> means = new HashMap<>();
    integrator
        .system()
        .primaries()
        .forEach(
            unit ->
                means.put(
                    unit.unknown(),
                    Math.log(
                        Math.max(1e-300, integrator.system().mean(unit, integrator.state())))));
    seasons.add(means);
    beats = seasons.size();
    int lag =
        bestLag(
            beats / 2 + 1,
            m ->
                means.keySet().stream()
                    .mapToDouble(
                        unknown -> {
                          double change = logChange(unknown, 0, m);
                          // A steady decline repeats too, up to a factor.
                          return change < 0 && beats > 2 * m + 1
                              ? Math.min(
                                  -change,
                                  10 * Math.abs(change - logChange(unknown, m, m)) / -change)
                              : Math.abs(change);
                        })
                    .max()
                    .orElse(0));
    return lag > 0 ? OptionalDouble.of(lag * season.getAsDouble()) : OptionalDouble.empty();
  }

  private double logChange(Unknown unknown, int back, int lag) {
    int last = seasons.size() - 1 - back;
    return last < lag
        ? Double.POSITIVE_INFINITY
        : seasons.get(last).getOrDefault(unknown, 0.0)
            - seasons.get(last - lag).getOrDefault(unknown, 0.0);
  }

  /** The shortest lag that matches, unless a longer one matches far better; 0 if none does. */
  private static int bestLag(int available, IntToDoubleFunction mismatch) {
    int best = 0;
    double least = ALIKE;
    for (int lag = 1; lag < Math.min(available, MAX_MULTIPLE + 1); lag++) {
      double gap = mismatch.applyAsDouble(lag);
      if (gap < least && (best == 0 || least > 2e-4)) {
        best = lag;
        least = gap / 10;
      }
    }
    return best;
  }
}
