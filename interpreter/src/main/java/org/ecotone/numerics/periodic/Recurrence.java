package org.ecotone.numerics.periodic;

import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.IntToDoubleFunction;
import org.ecotone.numerics.time.AdaptiveIntegrator;

/** A path's returns to a Poincaré section, compared with each other to find one that repeats. */
abstract sealed class Recurrence permits PeakRecurrence, StroboscopicRecurrence {
  /** The most returns in one period, which allows for four doublings. */
  static final int MAX_LAG = 16;

  /**
   * Returns match if they differ by less than this share. Less would wait long for a slow approach,
   * and more would start shooting in vain.
   */
  private static final double MATCH = 0.04;

  /**
   * A longer lag must match this many times better, or every multiple of a period would compete.
   */
  private static final double FAR_BETTER = 10;

  /** A mismatch below this is within the errors of the samples, so no lag can better it. */
  private static final double SAMPLING_ERROR = 2e-4;

  /**
   * Takes in the end of a step; the period, if that makes a return which matches an earlier one.
   */
  abstract OptionalDouble observe(AdaptiveIntegrator integrator);

  /** How many returns there have been. */
  abstract int returns();

  /** The mean time between returns, if there have been enough to tell. */
  abstract OptionalDouble returnTime();

  /** The shortest lag below {@code limit} that matches, unless a longer one matches far better. */
  static OptionalInt bestLag(int limit, IntToDoubleFunction mismatch) {
    OptionalInt best = OptionalInt.empty();
    double needed = MATCH;
    for (int lag = 1; lag < Math.min(limit, MAX_LAG + 1) && needed > SAMPLING_ERROR; lag++) {
      double gap = mismatch.applyAsDouble(lag);
      if (gap < needed) {
        best = OptionalInt.of(lag);
        needed = gap / FAR_BETTER;
      }
    }
    return best;
  }
}
