package org.ecotone.numerics.time;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.stream.Collectors;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;

/**
 * Keeps an unknown that has fallen very low within the range of doubles, so that it recovers at the
 * right time. So small an unknown obeys linear equations and affects no other, so it is stored
 * multiplied by a power of ten, which is divided out when it is read. The scheme is our own.
 *
 * <p>Sizes are shares of the greatest that the unknown has had.
 */
final class UnderflowScaling {
  /** Each scaling is by this factor, which is small enough to leave what it lifts negligible. */
  private static final double FACTOR = 1e40;

  /** Unknowns this small are taken as linear, and are scaled together where they are coupled. */
  private static final double TINY = 1e-100;

  /** A group is scaled up once a member falls to this, which lifts that one to {@link #TINY}. */
  private static final double LOW = TINY / FACTOR;

  /** It is scaled down once a member rises to this, long before its nonlinear terms count. */
  private static final double RISEN = 1e-50;

  /** The other unknowns are at rest once a step changes them by less than this, near rounding. */
  private static final double AT_REST = 1e-13;

  /** By group of unknowns, the power of {@link #FACTOR} that it is stored multiplied by. */
  record Exponents(Map<Set<Unknown>, Integer> byGroup) {
    static final Exponents NONE = new Exponents(Map.of());

    double[] unscaled(DiscreteSystem system, double[] state) {
      double[] result = byGroup.isEmpty() ? state : state.clone();
      byGroup.forEach(
          (group, exponent) ->
              group.forEach(
                  unknown -> system.range(unknown).scale(result, Math.pow(FACTOR, -exponent))));
      return result;
    }
  }

  private final Map<Unknown, Double> peaks = new HashMap<>();

  /** The size of each primary unknown after the last step, as it was stored then. */
  private final Map<Unknown, Double> sizes = new HashMap<>();

  private Exponents exponents = Exponents.NONE;

  Exponents exponents() {
    return exponents;
  }

  /** Rescales the state after a step from {@code before}, if it must; true if it did. */
  boolean adjust(AdaptiveIntegrator integrator, double[] before) {
    sizes.clear();
    for (DofRange range : integrator.system().primaries()) {
      double peak = range.peak(integrator.state());
      sizes.put(range.unknown(), peak / peaks.merge(range.unknown(), peak, Math::max));
    }
    Map<Set<Unknown>, Integer> next = new HashMap<>(exponents.byGroup());
    scaleDown(integrator, next);
    if (next.equals(exponents.byGroup()) && isLow(sizes.keySet())) {
      scaleUp(integrator, before, next);
    }
    boolean changed = !next.equals(exponents.byGroup());
    exponents = changed ? new Exponents(Map.copyOf(next)) : exponents;
    return changed;
  }

  private void scaleDown(AdaptiveIntegrator integrator, Map<Set<Unknown>, Integer> next) {
    for (Set<Unknown> group : exponents.byGroup().keySet()) {
      if (hasSize(group, size -> size > RISEN)) {
        integrator.scale(group, 1 / FACTOR);
        next.computeIfPresent(group, (unused, exponent) -> exponent == 1 ? null : exponent - 1);
      }
    }
  }

  private void scaleUp(
      AdaptiveIntegrator integrator, double[] before, Map<Set<Unknown>, Integer> next) {
    DiscreteSystem system = integrator.system();
    Set<Unknown> tiny =
        system
            .problem()
            .vanishing(
                sizes.entrySet().stream()
                    .filter(entry -> entry.getValue() < TINY)
                    .map(Map.Entry::getKey)
                    .collect(Collectors.toSet()));
    boolean resting = othersRest(system, tiny, before, integrator.state());
    for (Problem linear : system.problem().linearised(tiny).components()) {
      Set<Unknown> group = Set.copyOf(linear.unknowns());
      if (isLow(group)) {
        // A decline against a background at rest goes on for ever, so it need not be followed.
        boolean forGood =
            resting
                && group.stream()
                    .map(system::range)
                    .allMatch(range -> range.peak(integrator.state()) <= range.peak(before))
                && isBelowDoubles(next.getOrDefault(group, 0));
        integrator.scale(group, forGood ? 0 : FACTOR);
        next.merge(group, 1, Integer::sum);
      }
    }
  }

  private static boolean othersRest(
      DiscreteSystem system, Set<Unknown> tiny, double[] before, double[] after) {
    double[] change = Vectors.sum(after, -1, before);
    return !system.problem().dependsOnTime()
        && system.primaries().stream()
            .allMatch(
                range ->
                    tiny.contains(range.unknown())
                        || range.peak(change) <= AT_REST * range.peak(before));
  }

  /** Whether the size {@link #LOW}, stored with this exponent, is truly less than any double. */
  private static boolean isBelowDoubles(int exponent) {
    return exponent * Math.log(FACTOR) + Math.log(1 / LOW) > -Math.log(Double.MIN_VALUE);
  }

  private boolean isLow(Set<Unknown> group) {
    return hasSize(group, size -> size > 0 && size < LOW);
  }

  private boolean hasSize(Set<Unknown> group, DoublePredicate test) {
    for (Unknown unknown : group) {
      Double size = sizes.get(unknown);
      if (size != null && test.test(size)) {
        return true;
      }
    }
    return false;
  }
}
