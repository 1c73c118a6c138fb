package org.ecotone.numerics.periodic;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.nonlinear.BasinCriterion;
import org.ecotone.problem.Unknown;

/**
 * Finds the unknowns that a period map takes to zero. Newton's step must remove them while it
 * hardly moves the others, and they must decline at several smaller sizes too, so that no orbit is
 * seen between here and zero. The test is our own.
 */
final class DecayCriterion {
  /** Newton's step has removed an unknown if it leaves less than this share, for nonlinearity. */
  private static final double REMOVED = 0.02;

  /** The smaller sizes that are tried, down to where the decline is linear. Each costs a period. */
  private static final double[] TRIAL_SIZES = {0.3, 0.03, 1e-4};

  /** Those periods need only show whether an unknown declines. */
  private static final double TRIAL_TOLERANCE = 1e-5;

  private DecayCriterion() {}

  /** The unknowns that decay, if Newton's step leads from the map's start to {@code target}. */
  static Set<Unknown> decaying(PeriodMap map, double[] target, Resolution resolution) {
    DiscreteSystem system = map.method().system();
    Set<Unknown> decaying = new LinkedHashSet<>();
    for (DofRange range : system.primaries()) {
      double size = system.mean(range, map.start());
      if (system.mean(range, map.end()) < size
          && Math.abs(system.mean(range, target)) < REMOVED * size) {
        decaying.add(range.unknown());
      } else if (!system.isScalar(range)
          && Math.abs(system.mean(range, target) - size) > BasinCriterion.TRUST_RADIUS * size) {
        return Set.of();
      }
    }
    decaying.retainAll(system.problem().vanishing(decaying));
    return !decaying.isEmpty()
            && Arrays.stream(TRIAL_SIZES).allMatch(size -> decline(map, decaying, size, resolution))
        ? decaying
        : Set.of();
  }

  /**
   * Whether they decline from this share of their size, while the others come back as they were.
   */
  private static boolean decline(
      PeriodMap map, Set<Unknown> unknowns, double share, Resolution resolution) {
    DiscreteSystem system = map.method().system();
    double[] smaller = map.start().clone();
    system
        .problem()
        .vanishing(unknowns)
        .forEach(unknown -> system.range(unknown).scale(smaller, share));
    double tolerance = Math.max(resolution.timeTolerance(), TRIAL_TOLERANCE);
    double[] end =
        PeriodMap.run(system, smaller, map.time(), map.period(), tolerance, resolution).end();
    for (DofRange range : system.primaries()) {
      double ratio = system.mean(range, end) / system.mean(range, smaller);
      if (unknowns.contains(range.unknown())
          ? ratio >= 1
          : Math.abs(ratio - 1) > BasinCriterion.TRUST_RADIUS) {
        return false;
      }
    }
    return true;
  }
}
