package org.ecotone.numerics.attractor;

import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.mesh.MeshFunction;

/** Tells whether two long-run states of one problem, found at the coarsest resolution, are one. */
public final class StateComparison {
  /** Two steady states whose totals differ by less than this share are one. */
  static final double SAME = 1e-4;

  /** The same for the periods of free cycles, which carry the error of the time steps. */
  private static final double SAME_PERIOD = 10 * SAME;

  /** The same for the totals of attractors, on whose meshes different paths have left errors. */
  private static final double SAME_ATTRACTOR = 100 * SAME;

  private StateComparison() {}

  /** Whether two long-run states are plainly the same attractor. */
  public static boolean isSame(Attractor one, Attractor other) {
    if (!one.solution().zeros().equals(other.solution().zeros())) {
      return false;
    } else if (one.kind() != other.kind()) {
      // Forcing may leave a steady state still, and a path that nears it is closed as a cycle.
      return (one.isSteady() || other.isSteady())
          && (one.isSteady() ? other : one).kind() == Attractor.Kind.CYCLE
          && isSame(one.solution(), other.solution());
    }
    // A free cycle has its own origin of time, at any phase, and so is known by its period.
    return (!one.isSteady() && one.time() == 0)
        ? Math.abs(one.period() / other.period() - 1) < SAME_PERIOD
        : totalsAgree(one.solution(), other.solution(), SAME_ATTRACTOR);
  }

  public static boolean isSame(Solution one, Solution other) {
    return totalsAgree(one, other, SAME);
  }

  private static boolean totalsAgree(Solution one, Solution other, double within) {
    return one.fields().entrySet().stream()
        .filter(entry -> entry.getKey().isPrimary())
        .allMatch(
            entry -> {
              MeshFunction match = other.fields().get(entry.getKey());
              double total = entry.getValue().sums().integral();
              return match != null && Math.abs(match.sums().integral() - total) <= within * total;
            });
  }
}
