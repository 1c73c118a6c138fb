package org.ecotone.numerics.time;

import java.util.OptionalDouble;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.eigen.ShiftInvertArnoldi;

/**
 * Keeps long implicit steps from hiding an instability that sets in on the way, as when a parameter
 * drifts slowly through a bifurcation. An L-stable step damps a mode with |λ|h far above 1 even if
 * that mode should grow, so the state and its errors would stay on the unstable branch at every
 * tolerance. Long steps are therefore held against the rightmost eigenvalue of the frozen
 * equations. The rule is our own.
 */
final class InstabilityMonitor {
  /** The most |λ|h for a growing mode. The steps then get its growth right to about 1e-4. */
  private static final double MAX_FOLDS = 1;

  /** While all is stable, the next look waits until the time has grown by this factor. */
  private static final double SPACING = 1.05;

  /** A real part counts as positive once it is this many times its error. */
  private static final double SURE = 3;

  private double nextLook;

  /** The longest step that may end at this state, if the step that did is too long. */
  OptionalDouble limit(DiscreteSystem system, double[] state, double time, double length) {
    if (time < nextLook) {
      return OptionalDouble.empty();
    }
    TimeScales scales = TimeScales.of(system, state, time);
    if (length * scales.rate() > MAX_FOLDS) {
      ShiftInvertArnoldi.Eigen eigen = ShiftInvertArnoldi.frozen(system, state, time, scales);
      // A mode that could not have grown by one e-fold in all the time so far is harmless.
      if (eigen.growth() > SURE * (eigen.error() + scales.noise()) && eigen.growth() * time > 1) {
        double longest = MAX_FOLDS / eigen.value().abs();
        return length > longest ? OptionalDouble.of(longest) : OptionalDouble.empty();
      }
    }
    nextLook = SPACING * time;
    return OptionalDouble.empty();
  }
}
