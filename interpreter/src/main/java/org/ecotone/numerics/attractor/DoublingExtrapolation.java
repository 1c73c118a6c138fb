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
 * Judges, each time a path's age doubles, which unknowns go to zero and how far the others may
 * still move. One that loses a share in each doubling, no smaller than in the last, goes to zero:
 * exponentially, or as a power of time. One whose changes shrink has the remainder of their
 * geometric series, as in Aitken's extrapolation (Aitken 1926).
 */
final class DoublingExtrapolation {
  /** A power law loses as many e-folds in each doubling as in the last; this share is enough. */
  private static final double POWER_LAW = 0.98;

  /** Exponential decay loses twice as many; this factor is enough to tell it from a power law. */
  private static final double EXPONENTIAL = 1.9;

  /** A change below this share is rounding. */
  private static final double ROUNDING = 1e-13;

  /** How much may yet happen on the path. */
  enum Stage {
    /** A power law may still give way to a slower process, so it does not count. */
    EARLY,
    /** Nothing slower could be told from rounding. */
    FINAL
  }

  /** The unknowns that go to zero, and a bound on the others' relative change, maybe infinite. */
  record Limit(Set<Unknown> falling, double remainder) {}

  /** An unknown's relative change in one doubling, and the e-folds that its peak lost. */
  private record Change(double size, double folds) {}

  private Map<Unknown, Change> last = Map.of();

  /** Takes the state after one more doubling, which took the time {@code length}. */
  Limit after(DiscreteSystem system, double[] before, double[] state, double length, Stage stage) {
    double[] change = Vectors.sum(state, -1, before);
    Map<Unknown, Change> changes = new HashMap<>();
    Set<Unknown> falling = new LinkedHashSet<>();
    double remainder = 0;
    for (DofRange range : system.primaries()) {
      double size = range.peak(state);
      Change now =
          new Change(
              range.peak(change) / Math.max(size, Double.MIN_NORMAL),
              Math.log(range.peak(before) / size));
      // With no earlier doubling, nothing is seen to shrink or to fall faster.
      Change earlier = last.getOrDefault(range.unknown(), new Change(0, Double.POSITIVE_INFINITY));
      changes.put(range.unknown(), now);
      if (goesToZero(earlier, now, stage)) {
        falling.add(range.unknown());
      } else if (now.size() > ROUNDING) {
        remainder = Math.max(remainder, remainder(earlier, now, stage));
      }
    }
    last = changes;
    boolean possible =
        stage == Stage.FINAL
            || (system.problem().vanishing(falling).containsAll(falling)
                && falling.stream()
                    .allMatch(
                        unknown ->
                            LimitCheck.decaysAlone(
                                system,
                                state,
                                unknown,
                                falling,
                                requireNonNull(changes.get(unknown)).folds() / length)));
    possible &= !LimitCheck.isUnderWay(system, state, falling);
    return new Limit(falling, possible ? remainder : Double.POSITIVE_INFINITY);
  }

  private static boolean goesToZero(Change earlier, Change now, Stage stage) {
    return earlier.folds() > ROUNDING
        && switch (stage) {
          case EARLY -> now.folds() >= EXPONENTIAL * earlier.folds() && now.folds() > 1;
          case FINAL -> now.folds() >= POWER_LAW * earlier.folds();
        };
  }

  private static double remainder(Change earlier, Change now, Stage stage) {
    double ratio = now.size() / earlier.size();
    if (ratio < 1) {
      return now.size() * Math.max(1, ratio / (1 - ratio));
    }
    // By the end rounding has piled up, and a small change that does not shrink is its doing.
    return stage == Stage.FINAL && now.size() < Math.sqrt(ROUNDING)
        ? now.size()
        : Double.POSITIVE_INFINITY;
  }
}
