package org.ecotone.numerics.time;

import java.util.List;
import org.ecotone.numerics.discrete.RefinementSequence;
import org.ecotone.problem.Problem;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Request;

/** Chooses the trajectory that serves a time. The earliest times need finer meshes of their own. */
public final class Trajectories {
  private static final Cache.Kind<RefinementSequence<Trajectory>> TRAJECTORIES =
      RefinementSequence.kind(Trajectory::bytes);

  private Trajectories() {}

  /** The solution from the initial values, fit for the given time. Times of one order share it. */
  public static RefinementSequence<Trajectory> serving(Problem problem, double time) {
    // Beyond one dimension, the cells that only the first layers need would cost the most.
    boolean wide = problem.fields().stream().anyMatch(field -> field.site().dimension() > 1);
    double first = (wide ? 4 : 0.25) / since(problem, Double.POSITIVE_INFINITY).at(0).rate();
    double ratio = wide ? 4 : 32;
    double earliest =
        time >= first || time == 0
            ? first
            : first * Math.pow(ratio, Math.floor(Math.log(time / first) / Math.log(ratio)));
    return since(problem, earliest);
  }

  private static RefinementSequence<Trajectory> since(Problem problem, double earliest) {
    return Request.cached(
        TRAJECTORIES,
        List.of(problem, earliest),
        () ->
            new RefinementSequence<>(
                (resolution, below) -> Trajectory.fromStart(problem, resolution, earliest, below)));
  }
}
