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

  /**
   * Which times share a trajectory. The bands are tuned: each costs an integration, but a wide one
   * carries the cells of its earliest layers to its end.
   *
   * @param first one trajectory serves all times from this on, in units of the fastest time scale
   * @param ratio each earlier one serves times that differ by this factor
   */
  private record Bands(double first, double ratio) {}

  /** In one dimension the cells of a thin layer are cheap, so bands are few. */
  private static final Bands ON_A_LINE = new Bands(0.25, 32);

  /** Beyond one dimension, the cells that only the first layers need would cost the most. */
  private static final Bands IN_SPACE = new Bands(4, 4);

  private Trajectories() {}

  /** The solution from the initial values, fit for the given time. Times of one order share it. */
  public static RefinementSequence<Trajectory> serving(Problem problem, double time) {
    Bands bands =
        problem.fields().stream().anyMatch(field -> field.site().dimension() > 1)
            ? IN_SPACE
            : ON_A_LINE;
    double first = bands.first() / since(problem, Double.POSITIVE_INFINITY).at(0).rate();
    double ratio = bands.ratio();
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
