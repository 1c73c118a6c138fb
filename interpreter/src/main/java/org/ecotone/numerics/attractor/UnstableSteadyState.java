package org.ecotone.numerics.attractor;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.RefinementSequence;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.linear.Vectors;
import org.ecotone.numerics.nonlinear.Newton;
import org.ecotone.numerics.nonlinear.SteadySolver;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.runtime.Failure;

/**
 * Finds the steady states that no path leads to: a saddle between attractors, or a cycle's focus.
 */
public final class UnstableSteadyState {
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
          DiscreteSystem system =
              new DiscreteSystem(
                  problem,
                  below == null
                      ? Meshes.plan(problem, Solution.EMPTY, resolution, true)
                      : below.meshes().at(resolution, problem, Solution.EMPTY),
                  Solution.EMPTY);
          List<Solution> starts = below == null ? around : List.of(below.solution());
          double[] state = new double[system.size()];
          for (Solution start : starts) {
            Vectors.add(state, 1.0 / starts.size(), system.state(start));
          }
          while (true) {
            TimeScales scales = TimeScales.of(system, state, 0);
            Newton.Root root =
                SteadySolver.solve(system, state, Double.POSITIVE_INFINITY, resolution, scales)
                    .filter(found -> found.vanished().isEmpty())
                    .orElseThrow(
                        () ->
                            Failure.noAnswer(
                                null, "An unstable steady state could not be found.", ""));
            Solution solution = system.solution(root.state());
            Meshes finer = system.meshes().refined(problem, solution, resolution, 1);
            if (finer.equals(system.meshes())) {
              return new Attractor(
                  Attractor.Kind.STEADY,
                  solution.withZeros(zeros),
                  finer,
                  0,
                  0,
                  root.noise(),
                  scales.rate(),
                  Map.of(),
                  Attractor.History.FORGOTTEN);
            }
            system = system.on(finer);
            state = system.state(solution);
          }
        });
  }
}
