package org.ecotone.numerics.attractor;

import java.util.Set;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.Unknown;

/**
 * Holds an extrapolated limit against the equations themselves, since a path's history alone can
 * mislead. Both rules are our own.
 */
final class LimitCheck {
  /** An exponential decay must keep this share of its rate once the other falling ones are gone. */
  private static final double KEPT_RATE = 0.5;

  /** Stands for zero in those others, without making a ratio undefined. */
  private static final double TRACE = 1e-30;

  /** The relative nudge that measures how strongly a rate of change responds to the state. */
  private static final double NUDGE = 1e-6;

  /** An unknown that would have to move by this share to stop changing is far from rest. */
  private static final double FAR = 1e-2;

  private LimitCheck() {}

  /**
   * Whether an unknown goes on falling at about this rate by itself. One sudden loss, or a loss to
   * another that is dying out too, looks like decay but ends above zero.
   */
  static boolean decaysAlone(
      DiscreteSystem system, double[] state, Unknown unknown, Set<Unknown> falling, double rate) {
    double[] alone = state.clone();
    falling.stream()
        .filter(other -> !other.equals(unknown))
        .forEach(other -> system.range(other).scale(alone, TRACE));
    DofRange range = system.range(unknown);
    return -range.sum(change(system, alone)) >= KEPT_RATE * rate * range.sum(system.mass(alone));
  }

  /**
   * Whether some unknown is still on its way once the falling ones are gone, however slowly. Each
   * is judged by its own equation, so one far slower than the rest is not taken to be at rest.
   */
  static boolean isUnderWay(DiscreteSystem system, double[] state, Set<Unknown> falling) {
    double[] limit = state.clone();
    falling.forEach(unknown -> system.range(unknown).scale(limit, 0));
    double[] change = change(system, limit);
    // Two nudges, since one might lie along the continuum of states.
    double[] uneven =
        Vectors.sum(limit, NUDGE, Vectors.product(limit, Vectors.noise(limit.length)));
    double[] first = Vectors.sum(change(system, uneven), -1, change);
    double[] second = Vectors.sum(change(system, Vectors.scaled(1 + NUDGE, limit)), -1, change);
    return system.primaries().stream()
        .anyMatch(
            range ->
                !falling.contains(range.unknown())
                    && range.peak(change) * NUDGE
                        > FAR * Math.max(range.peak(first), range.peak(second)));
  }

  private static double[] change(DiscreteSystem system, double[] state) {
    double[] change = system.residual(state, 0, true);
    system.constrained().stream().forEach(i -> change[i] = 0);
    return change;
  }
}
