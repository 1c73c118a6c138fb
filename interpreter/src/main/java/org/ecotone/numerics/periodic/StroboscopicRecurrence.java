package org.ecotone.numerics.periodic;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.time.AdaptiveIntegrator;
import org.ecotone.problem.Unknown;

/**
 * The returns of a forced system: the means of its unknowns at each multiple of the forcing's
 * period, on which the caller must end a step.
 */
final class StroboscopicRecurrence extends Recurrence {
  /** A time is a multiple of the period if it is within this share of one, for rounding. */
  private static final double WHOLE = 1e-12;

  /** Means are compared by their logarithms, so zero counts as this. */
  private static final double LEAST_MEAN = 1e-300;

  /**
   * A decline must be this many times as steady as a mean would have to be, to count as a match.
   */
  private static final double STEADY_DECLINE = 10;

  private final double period;

  /** At each return, the logarithm of each mean. */
  private final List<Map<Unknown, Double>> samples = new ArrayList<>();

  StroboscopicRecurrence(double period) {
    this.period = period;
  }

  @Override
  OptionalDouble observe(AdaptiveIntegrator integrator) {
    double count = integrator.time() / period;
    if (Math.abs(count - Math.rint(count)) > WHOLE * count) {
      return OptionalDouble.empty();
    }
    DiscreteSystem system = integrator.system();
    Map<Unknown, Double> sample = new HashMap<>();
    for (DofRange range : system.primaries()) {
      sample.put(
          range.unknown(), Math.log(Math.max(LEAST_MEAN, system.mean(range, integrator.state()))));
    }
    samples.add(sample);
    // A lag counts only once it has passed twice.
    OptionalInt lag =
        bestLag(
            returns() / 2 + 1,
            trial ->
                sample.keySet().stream()
                    .mapToDouble(unknown -> mismatch(unknown, trial))
                    .max()
                    .orElse(0));
    return lag.isPresent() ? OptionalDouble.of(lag.getAsInt() * period) : OptionalDouble.empty();
  }

  private double mismatch(Unknown unknown, int lag) {
    int last = returns() - 1;
    double change = logChange(unknown, last, lag);
    // A steady decline repeats too, up to a factor.
    return change < 0 && last > 2 * lag
        ? Math.min(
            -change,
            STEADY_DECLINE * Math.abs(change - logChange(unknown, last - lag, lag)) / -change)
        : Math.abs(change);
  }

  private double logChange(Unknown unknown, int index, int lag) {
    return samples.get(index).getOrDefault(unknown, 0.0)
        - samples.get(index - lag).getOrDefault(unknown, 0.0);
  }

  @Override
  int returns() {
    return samples.size();
  }

  @Override
  OptionalDouble returnTime() {
    return OptionalDouble.of(period);
  }
}
