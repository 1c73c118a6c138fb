package org.ecotone.numerics.attractor;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.MeshAdaptation;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.RefinementSequence;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.nonlinear.SteadySolver;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.failure.AttractorFailure;
import org.ecotone.runtime.Failure;

/**
 * Finds the steady states that no path leads to: a saddle between attractors, or a cycle's focus.
 * The result is a root that its meshes resolve; which root depends on the start.
 */
public final class UnstableSteadyState {
  /** A root, with the fastest rate at the start from which it was found. */
  private record Solved(DiscreteSystem system, Solution solution, double noise, double rate) {}

  private UnstableSteadyState() {}

  /**
   * The steady state, stable or not, that Newton's method finds from the mean of some solutions.
   */
  public static RefinementSequence<Attractor> among(Problem whole, List<Solution> around) {
    return new RefinementSequence<>(
        (resolution, below) -> {
          Set<Unknown> zeros = new HashSet<>(whole.unknowns());
          around.forEach(solution -> zeros.retainAll(solution.zeros()));
          Problem problem = whole.without(zeros);
          Meshes meshes =
              below == null
                  ? Meshes.plan(problem, Solution.EMPTY, resolution, true)
                  : below.meshes().at(resolution, problem, Solution.EMPTY);
          DiscreteSystem system = new DiscreteSystem(problem, meshes, Solution.EMPTY);
          double[] start = mean(system, below == null ? around : List.of(below.solution()));
          Solved first =
              solve(system, start, resolution)
                  .or(() -> onlyRoot(system, start, resolution))
                  .orElseThrow(UnstableSteadyState::notFound);
          Solved root = resolve(first, resolution);
          return Attractor.steady(
              root.solution().withZeros(zeros), root.system().meshes(), root.noise(), root.rate());
        });
  }

  private static double[] mean(DiscreteSystem system, List<Solution> solutions) {
    double[] mean = new double[system.size()];
    for (Solution solution : solutions) {
      Vectors.add(mean, 1.0 / solutions.size(), system.state(solution));
    }
    return mean;
  }

  private static Failure notFound() {
    return new AttractorFailure.NoUnstableState().failure();
  }

  /**
   * The mean of a wide cycle may lie far from its focus, and the Jacobian midway between two
   * attractors may be singular. If a wider search finds just one root, that is the one.
   */
  private static Optional<Solved> onlyRoot(
      DiscreteSystem system, double[] start, Resolution resolution) {
    List<Solution> roots =
        new AlternativeStarts(system.problem(), system.solution(start))
            .steadyStates(true).stream().filter(root -> root.zeros().isEmpty()).toList();
    return roots.size() == 1
        ? solve(system, system.state(roots.get(0)), resolution)
        : Optional.empty();
  }

  private static Solved resolve(Solved first, Resolution resolution) {
    return MeshAdaptation.untilResolved(
        first,
        root -> {
          Meshes own = root.system().meshes();
          Meshes finer = own.refined(first.system().problem(), root.solution(), resolution, 1);
          return finer.equals(own) ? Optional.empty() : Optional.of(finer);
        },
        (root, finer) -> {
          DiscreteSystem system = root.system().on(finer);
          return solve(system, system.state(root.solution()), resolution)
              .orElseThrow(UnstableSteadyState::notFound);
        });
  }

  private static Optional<Solved> solve(
      DiscreteSystem system, double[] start, Resolution resolution) {
    TimeScales scales = TimeScales.of(system, start, 0);
    return SteadySolver.solve(system, start, Double.POSITIVE_INFINITY, resolution, scales)
        .filter(root -> root.vanished().isEmpty())
        .map(
            root -> new Solved(system, system.solution(root.state()), root.noise(), scales.rate()));
  }
}
