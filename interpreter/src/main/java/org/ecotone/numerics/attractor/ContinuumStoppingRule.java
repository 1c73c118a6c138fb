package org.ecotone.numerics.attractor;

import java.util.Optional;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.periodic.Shooting;
import org.ecotone.problem.failure.AttractorFailure;

/**
 * Decides whether a path to a continuum of states may stop. Only time can tell where on it the path
 * ends, so it stops when its extrapolated remainder is far below the tolerance, or when doubles can
 * follow it no further. The rule is our own, and its thresholds are chosen by experiment.
 */
final class ContinuumStoppingRule {
  /** After this many first time scales, a path has met every process that doubles can hold. */
  private static final double HORIZON = 1e14;

  /** A power law that has held for this many first time scales is taken to hold for ever. */
  private static final double POWER_LAWS = 1e10;

  /** A path on which something falls to zero is plainly under way after this many time scales. */
  private static final double UNDER_WAY = 30;

  /** The remainder must be below this share of the steps' tolerance, to add nothing to theirs. */
  private static final double REMAINDER = 1e-3;

  private final double tolerance;
  private final double firstRate;
  private DoublingExtrapolation extrapolation = new DoublingExtrapolation();

  ContinuumStoppingRule(Resolution resolution, double firstRate) {
    tolerance = resolution.settlingTolerance();
    this.firstRate = firstRate;
  }

  /** Forgets the earlier checkpoints, as it must after a change of mesh. */
  void restart() {
    extrapolation = new DoublingExtrapolation();
  }

  /** Each checkpoint must be twice as old as the last. */
  Optional<TransientEvent> test(Checkpoint here) {
    double age = here.elapsed() * firstRate;
    boolean last = here.feelsRounding() || age > HORIZON;
    DoublingExtrapolation.Limit limit =
        extrapolation.after(
            here.system(),
            here.before(),
            here.state(),
            here.elapsed() / 2,
            last || age > POWER_LAWS
                ? DoublingExtrapolation.Stage.FINAL
                : DoublingExtrapolation.Stage.EARLY);
    if (last && Double.isInfinite(limit.remainder())) {
      throw here.unending(new AttractorFailure.StillChanging(here.integrator().time()));
    }
    boolean old =
        age > POWER_LAWS || (limit.falling().isEmpty() ? here.isOld() : here.age() > UNDER_WAY);
    if (!(last || (old && limit.remainder() < REMAINDER * tolerance))) {
      return Optional.empty();
    }
    double noise =
        limit.remainder() + TransientEvent.Stationary.UNMOVED + Shooting.STEP_ERROR * tolerance;
    return Optional.of(new TransientEvent.Stationary(limit.falling(), noise));
  }
}
