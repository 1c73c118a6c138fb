package org.ecotone.numerics.time;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.DoublePredicate;
import java.util.stream.Collectors;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;

/**
 * Keeps a population that has crashed within the range of doubles, so that it recovers at the right
 * time. So small a population obeys linear equations and affects no other, so it is stored
 * multiplied by a power of ten, which is divided out when it is read.
 */
final class UnderflowScaling {
  private static final double FACTOR = 1e40;

  /**
   * As shares of an unknown's greatest size: those this small are multiplied together once one
   * falls to {@link #LOW}.
   */
  private static final double TINY = 1e-100;

  private static final double LOW = TINY / FACTOR;

  /** One that has risen to this is divided again. */
  private static final double RISEN = 1e-50;

  /** The other populations are at rest once a step changes them by less than this share. */
  private static final double AT_REST = 1e-13;

  /** How many times each group of unknowns has been multiplied. */
  record Magnified(Map<Set<Unknown>, Integer> times) {
    static final Magnified NONE = new Magnified(Map.of());

    double[] restored(DiscreteSystem system, double[] state) {
      double[] result = times.isEmpty() ? state : state.clone();
      times.forEach(
          (group, count) ->
              group.forEach(
                  unknown -> system.unit(unknown).scale(result, Math.pow(FACTOR, -count))));
      return result;
    }
  }

  private final Map<Unknown, Double> heights = new HashMap<>();
  private Magnified magnified = Magnified.NONE;

  Magnified magnified() {
    return magnified;
  }

  /** Rescales a march after a step from the state {@code before}, if it must; true if it did. */
  boolean adjust(AdaptiveIntegrator integrator, double[] before) {
    DiscreteSystem system = integrator.system();
    Map<Unknown, Double> shares = new HashMap<>();
    for (DofRange unit : system.primaries()) {
      double size = unit.peak(integrator.state());
      shares.put(unit.unknown(), size / heights.merge(unit.unknown(), size, Math::max));
    }
    BiPredicate<Set<Unknown>, DoublePredicate> any =
        (group, test) ->
            group.stream().filter(shares::containsKey).mapToDouble(shares::get).anyMatch(test);
    Map<Set<Unknown>, Integer> times = new HashMap<>(magnified.times());
    for (Set<Unknown> group : magnified.times().keySet()) {
      if (any.test(group, share -> share > RISEN)) {
        integrator.scale(group, 1 / FACTOR);
        times.compute(group, (unused, count) -> count == null || count == 1 ? null : count - 1);
      }
    }
    if (times.equals(magnified.times())
        && any.test(shares.keySet(), share -> share > 0 && share < LOW)) {
      Set<Unknown> tiny =
          system
              .problem()
              .vanishing(
                  shares.keySet().stream()
                      .filter(unknown -> shares.getOrDefault(unknown, 1.0) < TINY)
                      .collect(Collectors.toSet()));
      double[] change = Vectors.sum(integrator.state(), -1, before);
      boolean resting =
          !system.problem().dependsOnTime()
              && system.primaries().stream()
                  .allMatch(
                      unit ->
                          tiny.contains(unit.unknown())
                              || unit.peak(change) <= AT_REST * unit.peak(before));
      for (Problem linear : system.problem().linearised(tiny).components()) {
        Set<Unknown> group = Set.copyOf(linear.unknowns());
        if (any.test(group, share -> share > 0 && share < LOW)) {
          // A decline against a background at rest goes on for ever, so it need not be followed.
          boolean forGood =
              resting
                  && group.stream()
                      .map(system::unit)
                      .allMatch(unit -> unit.peak(integrator.state()) <= unit.peak(before))
                  && times.getOrDefault(group, 0) * Math.log(FACTOR) + Math.log(1 / LOW)
                      > -Math.log(Double.MIN_VALUE);
          integrator.scale(group, forGood ? 0 : FACTOR);
          times.merge(group, 1, Integer::sum);
        }
      }
    }
    boolean changed = !times.equals(magnified.times());
    magnified = changed ? new Magnified(Map.copyOf(times)) : magnified;
    return changed;
  }
}
