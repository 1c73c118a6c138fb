package org.ecotone.numerics.attractor;

import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.time.AdaptiveIntegrator;
import org.ecotone.problem.failure.AttractorFailure;
import org.ecotone.runtime.Failure;

/**
 * A path at a moment when a stopping rule looks at it.
 *
 * @param before the state at the last checkpoint, on the present meshes
 * @param elapsed the time since the path began
 */
record Checkpoint(
    AdaptiveIntegrator integrator, double[] before, double elapsed, TimeScales scales) {

  /** Until a path has run for this many time scales, it may only seem to be at rest. */
  private static final double OLD = 1e3;

  /** Once rounding can have moved a state by this share, slower processes cannot be followed. */
  private static final double ROUNDING_FELT = 0.03;

  /** A path that never settles, and has grown by this factor, is reported as unbounded. */
  private static final double GROWN = 10;

  DiscreteSystem system() {
    return integrator.system();
  }

  double[] state() {
    return integrator.state();
  }

  /** The elapsed time, in the present time scale. */
  double age() {
    return elapsed * scales.rate();
  }

  boolean isOld() {
    return age() > OLD;
  }

  /** The share by which rounding can have moved the state in the elapsed time. */
  double rounding() {
    return elapsed * scales.noise();
  }

  boolean feelsRounding() {
    return rounding() > ROUNDING_FELT;
  }

  /** The failure of a path that has not stopped in time, for this cause unless it is growing. */
  Failure unending(AttractorFailure cause) {
    return integrator.hasGrown(GROWN) ? integrator.unbounded() : cause.failure();
  }
}
