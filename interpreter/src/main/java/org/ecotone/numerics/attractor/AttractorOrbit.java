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
  private AttractorOrbit() {}

  /** The trajectory from the state's own time on. */
  public static Trajectory of(Problem problem, Attractor state, Resolution resolution) {
    Set<Unknown> zeros = state.solution().zeros();
    DiscreteSystem system =
        new DiscreteSystem(problem.without(zeros), state.meshes(), Solution.EMPTY);
    AdaptiveIntegrator integrator =
        new AdaptiveIntegrator(
            system,
            system.state(state.solution()),
            state.time(),
            state.kind() == Attractor.Kind.CYCLE ? resolution.timeTolerance() : 1e-5);
    integrator.limitSteps(
        state.period()
            / (state.kind() == Attractor.Kind.CYCLE ? resolution : new Resolution(1))
                .stepsPerPeriod());
    return new Trajectory(integrator, resolution, state.time(), zeros);
  }
}
