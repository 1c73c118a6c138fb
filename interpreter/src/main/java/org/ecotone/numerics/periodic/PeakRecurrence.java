package org.ecotone.numerics.periodic;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.time.AdaptiveIntegrator;
import org.ecotone.problem.Unknown;

/**
 * The returns of a free oscillation: the successive maxima of each unknown's mean, as in Lorenz
 * (1963). Each is placed by the parabola through three samples.
 */
final class PeakRecurrence extends Recurrence {
  /** Of a larger system only about so many unknowns are watched, evenly, to keep steps cheap. */
  private static final int MAX_WATCHED = 12;

  /** A peak that rises by less than this share of its height is put down to the steps' errors. */
  private static final double LEAST_AMPLITUDE = 1e-6;

  /** So is one that rises by less than this many times the rounding of a step. */
  private static final double ABOVE_ROUNDING = 30;

  /** Fewer peaks than this may be a transient's, and give no typical time between them. */
  private static final int FEWEST_PEAKS = 4;

  /** A peak: when it came, how high it was, and how far above the trough before it. */
  private record Peak(double time, double height, double amplitude) {
    double mismatch(Peak earlier) {
      return Math.max(Math.abs(height - earlier.height), Math.abs(amplitude - earlier.amplitude))
          / amplitude;
    }
  }

  /** The peaks of one mean, and its last three samples. */
  private static final class Series {
    private final List<Peak> peaks = new ArrayList<>();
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
      if (count < values.length
          || !(values[1] > values[0] && values[1] >= values[2])
          || values[1] - trough < least * values[1]) {
        return false;
      }
      double slope = (values[1] - values[0]) / (times[1] - times[0]);
      double curvature =
          ((values[2] - values[1]) / (times[2] - times[1]) - slope) / (times[2] - times[0]);
      double top = (times[0] + times[1]) / 2 - slope / (2 * curvature);
      double height = values[0] + (top - times[0]) * (slope + curvature * (top - times[1]));
      peaks.add(new Peak(top, height, height - trough));
      trough = Double.POSITIVE_INFINITY;
      return true;
    }

    private Peak before(int lag) {
      return peaks.get(peaks.size() - 1 - lag);
    }

    /** The time since the peak that the last one matches. The very first is never matched. */
    OptionalDouble period() {
      Peak last = before(0);
      OptionalInt lag = bestLag(peaks.size() - 1, trial -> last.mismatch(before(trial)));
      return lag.isPresent()
          ? OptionalDouble.of(last.time() - before(lag.getAsInt()).time())
          : OptionalDouble.empty();
    }

    double meanInterval() {
      return (before(0).time() - peaks.get(0).time()) / (peaks.size() - 1);
    }
  }

  private final Map<Unknown, Series> series = new LinkedHashMap<>();
  private int returns;

  @Override
  OptionalDouble observe(AdaptiveIntegrator integrator) {
    DiscreteSystem system = integrator.system();
    List<DofRange> ranges = system.primaries();
    double least = Math.max(LEAST_AMPLITUDE, ABOVE_ROUNDING * integrator.rounding());
    OptionalDouble period = OptionalDouble.empty();
    for (int i = 0; i < ranges.size(); i += 1 + ranges.size() / MAX_WATCHED) {
      Series one = series.computeIfAbsent(ranges.get(i).unknown(), unknown -> new Series());
      if (one.add(integrator.time(), system.mean(ranges.get(i), integrator.state()), least)) {
        returns = Math.max(returns, one.peaks.size());
        period = period.isPresent() ? period : one.period();
      }
    }
    return period;
  }

  @Override
  int returns() {
    return returns;
  }

  @Override
  OptionalDouble returnTime() {
    return series.values().stream()
        .filter(one -> one.peaks.size() >= FEWEST_PEAKS)
        .mapToDouble(Series::meanInterval)
        .max();
  }
}
