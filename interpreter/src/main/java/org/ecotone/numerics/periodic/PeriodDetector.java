package org.ecotone.numerics.periodic;

import java.util.OptionalDouble;
import org.ecotone.numerics.time.AdaptiveIntegrator;

/**
 * Watches an integration for a state that nearly repeats: from one period of the forcing to a later
 * one, or from one peak of a mean to a later one. A report is only a guess for {@link Shooting} to
 * start from, and proves nothing. The rules are our own.
 */
public final class PeriodDetector {
  /** A path that has closed no orbit in this many returns is taken as aperiodic. */
  private static final int MAX_RETURNS = 400;

  /** One peak may be an overshoot; this many are an oscillation. */
  private static final int OSCILLATING = 2;

  /** Reports are at least this many returns apart, since each starts a costly search. */
  private static final int LEAST_WAIT = 2;

  /** The wait grows by the returns so far over this, so that searches in vain stay few. */
  private static final int WAIT_DIVISOR = 3;

  private final boolean forced;
  private final Recurrence recurrence;
  private int nextReport = LEAST_WAIT;

  public PeriodDetector(OptionalDouble forcingPeriod) {
    forced = forcingPeriod.isPresent();
    recurrence =
        forced ? new StroboscopicRecurrence(forcingPeriod.getAsDouble()) : new PeakRecurrence();
  }

  /** Whether a free oscillation has begun. */
  public boolean hasBegun() {
    return !forced && recurrence.returns() >= OSCILLATING;
  }

  /** How many peaks, or periods of the forcing, there have been. */
  public int returns() {
    return recurrence.returns();
  }

  public boolean isExhausted() {
    return recurrence.returns() > MAX_RETURNS;
  }

  /** The forcing's period, or the mean time between peaks if there have been enough. */
  public OptionalDouble returnTime() {
    return recurrence.returnTime();
  }

  /**
   * Takes in the end of a step, and gives the period if the path nearly repeats. After each report
   * the next is longer in coming.
   */
  public OptionalDouble observe(AdaptiveIntegrator integrator) {
    OptionalDouble period = recurrence.observe(integrator);
    int returns = recurrence.returns();
    if (period.isEmpty() || returns < nextReport) {
      return OptionalDouble.empty();
    }
    nextReport = returns + LEAST_WAIT + returns / WAIT_DIVISOR;
    return period;
  }
}
