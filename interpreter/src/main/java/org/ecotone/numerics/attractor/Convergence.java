package org.ecotone.numerics.attractor;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.DofRange;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.problem.Unknown;

/**
 * Judges, each time a path's age doubles, which unknowns have come to rest and which go to zero. It
 * serves a path that ends on a continuum of states, where only time can tell. One that loses a
 * share in each doubling, no smaller than in the last, goes to zero: exponentially, or as a power
 * of time. One whose changes shrink has a remainder that their geometric series gives.
 */
final class Convergence {
  /** A power law loses the same share in each doubling, within this. */
  private static final double STEADY = 0.98;

  /**
   * Exponential decay loses twice as many e-folds in each; this many times is enough to tell it
   * from a power law.
   */
  private static final double ACCELERATING = 1.9;

  /** An exponential decay must keep this share of its pace once its companions are gone. */
  private static final double KEPT_PACE = 0.5;

  /** Stands for zero in a companion, without making a ratio undefined. */
  private static final double TRACE = 1e-30;

  /** A change below this share is rounding. */
  private static final double ROUNDING = 1e-13;

  /** The unknowns that go to zero, and the share by which the others may still change. */
  record Verdict(Set<Unknown> falling, double remainder) {}

  private record Change(double size, double folds) {}

  private Map<Unknown, Change> last = Map.of();

  /**
   * Takes the state after one more doubling. A power law may yet give way to a slower process, so
   * it counts only {@code atLast}, once nothing slower could be told from rounding.
   */
  Verdict after(DiscreteSystem system, double[] before, double[] state, double length, boolean atLast) {
    double[] change = Vectors.sum(state, -1, before);
    Map<Unknown, Change> changes = new HashMap<>();
    Set<Unknown> falling = new LinkedHashSet<>();
    double remainder = 0;
    for (DofRange unit : system.primaries()) {
      double size = unit.peak(state);
      Change now =
          new Change(
              unit.peak(change) / Math.max(size, Double.MIN_NORMAL),
              Math.log(unit.peak(before) / size));
      Change earlier = last.getOrDefault(unit.unknown(), new Change(0, Double.POSITIVE_INFINITY));
      changes.put(unit.unknown(), now);
      if (earlier.folds() > ROUNDING
          && now.folds() >= (atLast ? STEADY : ACCELERATING) * earlier.folds()
          && (atLast || now.folds() > 1)) {
        falling.add(unit.unknown());
      } else if (now.size() > ROUNDING) {
        double ratio = now.size() / earlier.size();
        remainder =
            Math.max(
                remainder,
                ratio < 1
                    ? now.size() * Math.max(1, ratio / (1 - ratio))
                    : atLast && now.size() < Math.sqrt(ROUNDING)
                        ? now.size()
                        : Double.POSITIVE_INFINITY);
      }
    }
    if (!atLast
        && !falling.stream().allMatch(unknown -> ownDecay(system, state, unknown, falling) * length >= KEPT_PACE * requireNonNull(changes.get(unknown)).folds())) {
      remainder = Double.POSITIVE_INFINITY;
    }
    last = changes;
    return new Verdict(
        falling,
        system.problem().vanishing(falling).containsAll(falling) || atLast
            ? remainder
            : Double.POSITIVE_INFINITY);
  }

  /**
   * The rate at which an unknown's total falls now, without the others that are falling. A single
   * sudden loss, or one to a companion that is itself dying out, looks like decay but ends above zero.
   */
  private static double ownDecay(DiscreteSystem system, double[] state, Unknown unknown, Set<Unknown> falling) {
    double[] alone = state.clone();
    falling.stream().filter(other -> !other.equals(unknown)).forEach(other -> system.unit(other).scale(alone, TRACE));
    double[] change = system.residual(alone, 0, true);
    system.pinned().stream().forEach(i -> change[i] = 0);
    return -system.unit(unknown).sum(change) / system.unit(unknown).sum(system.mass(alone));
  }

  /** Starts again, as after a change of mesh. */
  void forget() {
    last = Map.of();
  }
}
