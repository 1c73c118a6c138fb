package org.ecotone.numerics.attractor;

import java.util.Set;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.time.AdaptiveIntegrator;
import org.ecotone.numerics.time.Trajectory;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;

/** The motion on an attractor that is not steady. */
public final class AttractorOrbit {
  /**
   * No tolerance keeps to one chaotic orbit, so all resolutions use this one for its statistics.
   */
  private static final double IRREGULAR_TOLERANCE = 1e-5;

  /** For the same reason they all cap their steps as this resolution does. */
  private static final Resolution IRREGULAR_STEPS = new Resolution(1);

  private AttractorOrbit() {}

  /** The trajectory from the state's own time on. */
  public static Trajectory of(Problem problem, Attractor state, Resolution resolution) {
    Set<Unknown> zeros = state.solution().zeros();
    DiscreteSystem system =
        new DiscreteSystem(problem.without(zeros), state.meshes(), Solution.EMPTY);
    boolean periodic = state.kind() == Attractor.Kind.CYCLE;
    AdaptiveIntegrator integrator =
        new AdaptiveIntegrator(
            system,
            system.state(state.solution()),
            state.time(),
            periodic ? resolution.timeTolerance() : IRREGULAR_TOLERANCE);
    integrator.limitSteps(
        state.period() / (periodic ? resolution : IRREGULAR_STEPS).stepsPerPeriod());
    return new Trajectory(integrator, resolution, zeros);
  }
}
