package org.ecotone.numerics.periodic;

import java.util.Optional;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.linear.Vectors;

/**
 * Closes a periodic orbit from nearby, by Newton-Krylov shooting (Sánchez and others 2004). It
 * reports an orbit only once the last correction is near the tolerance of the time steps, or has
 * stalled below its square root, and it states that error. It says nothing of stability.
 */
final class NewtonShooting {
  /**
   * The longest step, as a share of the orbit's size or of its period. A longer one may land on
   * another orbit.
   */
  static final double TRUST_RADIUS = 0.3;

  /** A change counts as motion only if it is this many times the tolerance of the time steps. */
  static final double SIGNIFICANT = 30;

  /** Rounding spoils time steps that are tighter than this. */
  static final double TIGHTEST = 1e-13;

  /** Newton's method needs about five from within the trust radius, so by now it has failed. */
  private static final int MAX_ITERATIONS = 12;

  /** The first so many corrections need not shrink, while the period and the phase adjust. */
  private static final int FREE_ITERATIONS = 2;

  /** The share of the last correction that may be wrong: ten times the residual of its solve. */
  private static final double CORRECTION_ERROR = 0.01;

  /** An orbit below this share of the state is worth integrating again, to its own size. */
  private static final double SMALL_ORBIT = 0.5;

  /** Corrections of the period converge quadratically, so that more than this gain nothing. */
  private static final int MAX_PERIOD_CORRECTIONS = 4;

  /** An error of phase below this share of the drift no longer distorts it. */
  private static final double PHASE_ERROR = 0.1;

  private final DiscreteSystem system;
  private final double time;
  private final boolean forced;
  private final Resolution resolution;
  private final double tolerance;

  NewtonShooting(DiscreteSystem system, double time, boolean forced, Resolution resolution) {
    this.system = system;
    this.time = time;
    this.forced = forced;
    this.resolution = resolution;
    this.tolerance = resolution.timeTolerance();
  }

  /** One period from a state, by steps of this accuracy. */
  private Monodromy map(double[] state, double period, double accuracy) {
    return new Monodromy(
        PeriodMap.run(system, state, time, period, Math.max(TIGHTEST, accuracy), resolution),
        forced);
  }

  /** The same, but a free orbit's period is adjusted until it ends on its start's section. */
  Monodromy returnMap(double[] state, double firstPeriod, double accuracy) {
    double period = firstPeriod;
    for (int round = 0; ; round++) {
      Monodromy map = map(state, period, accuracy);
      double phaseError = map.phaseError();
      if (round == MAX_PERIOD_CORRECTIONS
          || Math.abs(phaseError) > TRUST_RADIUS
          || Math.abs(phaseError)
              <= Math.max(accuracy, PHASE_ERROR * Vectors.norm(map.drift())) / map.size()) {
        return map;
      }
      period *= 1 - phaseError;
    }
  }

  Shooting.Outcome solve(double[] state, double period) {
    Monodromy map = map(state, period, tolerance);
    return solve(map.size() < SMALL_ORBIT ? map(state, period, tolerance * map.size()) : map, 1);
  }

  /**
   * The tolerance of the time steps is multiplied by {@code tightening}, since a weak attraction
   * magnifies their errors.
   */
  Shooting.Outcome solve(Monodromy first, double tightening) {
    Monodromy map = first;
    double previous = TRUST_RADIUS;
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      Optional<Monodromy.Step> solved = map.newtonStep();
      if (solved.isEmpty()) {
        break;
      }
      Monodromy.Step step = solved.get();
      double correction = Math.max(map.length(step), Math.abs(step.period()));
      double[] next = map.startAfter(step);
      double period = map.periodAfter(step);
      boolean early = iteration < FREE_ITERATIONS;
      boolean converged = correction < SIGNIFICANT * tolerance;
      // A correction that no longer halves has met the errors of the time steps.
      boolean stalled = !early && correction > previous / 2 && correction < Math.sqrt(tolerance);
      if (converged || stalled) {
        double remainder = converged ? CORRECTION_ERROR * correction : correction;
        return new Shooting.Closed(
            map.periodMap().from(next, period), Shooting.STEP_ERROR * tolerance + remainder);
      } else if (!(correction < (early ? TRUST_RADIUS : previous)) || !isPositive(next)) {
        break;
      }
      previous = correction;
      map = map(next, period, tightening * tolerance * map.size());
    }
    return new Shooting.Open(first.periodMap().start());
  }

  boolean isPositive(double[] state) {
    return system.primaries().stream().allMatch(range -> system.mean(range, state) > 0);
  }
}
