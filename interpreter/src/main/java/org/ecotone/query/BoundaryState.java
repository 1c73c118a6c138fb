package org.ecotone.query;

import java.util.Map;
import java.util.function.Predicate;
import org.ecotone.language.eval.Value.Num;

/**
 * A long-run state with some species missing, as a vertex of the invasion graph.
 *
 * @param rates the invasion rate of each missing species, by its position
 */
record BoundaryState(SpeciesSet members, Survey.Kind kind, Map<Integer, Num> rates) {
  /** As long as the missing species stay away. */
  boolean attracts() {
    return kind != Survey.Kind.UNSTABLE_STEADY;
  }

  /** Whether every missing species surely declines. */
  boolean isUninvadable() {
    return rates.values().stream().allMatch(BoundaryState::declines);
  }

  /** Whether some missing species surely grows. */
  boolean isInvadable() {
    return rates.values().stream().anyMatch(rate -> rate.value() > rate.error());
  }

  /** Whether all of these species that are missing surely decline. */
  boolean resists(SpeciesSet species) {
    return all(species, BoundaryState::declines);
  }

  /**
   * Whether a path may lead from here to another state: no species that it gains surely declines
   * here, and none that it loses surely grows there. A rate within its error of zero allows both.
   */
  boolean leadsTo(BoundaryState other) {
    // Within one subcommunity, paths lead from the states that do not attract.
    return (!members.equals(other.members) || (!attracts() && other.attracts()))
        && all(other.members, rate -> rate.value() >= -rate.error())
        && other.all(members, rate -> rate.value() <= rate.error());
  }

  private boolean all(SpeciesSet species, Predicate<Num> test) {
    return rates.entrySet().stream()
        .allMatch(rate -> !species.contains(rate.getKey()) || test.test(rate.getValue()));
  }

  private static boolean declines(Num rate) {
    return rate.value() < -rate.error();
  }
}
