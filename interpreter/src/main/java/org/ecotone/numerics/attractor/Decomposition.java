package org.ecotone.numerics.attractor;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.ecotone.numerics.discrete.RefinementSequence;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.reduction.ConservationLaws;
import org.ecotone.numerics.reduction.Uniqueness;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Parallel;
import org.ecotone.runtime.Request;

/**
 * Finds a problem's attractor part by part where that gives the same state: for uncoupled groups
 * that are all steady, and for a last equation with one steady state whatever its history.
 */
public final class Decomposition {
  private static final Cache.Kind<RefinementSequence<Attractor>> ATTRACTORS =
      RefinementSequence.kind(attractor -> attractor.solution().bytes());

  private Decomposition() {}

  /** Where a closed problem goes in the long run, at each resolution. */
  public static RefinementSequence<Attractor> attractor(Problem problem, OptionalDouble season) {
    return Request.cached(
        ATTRACTORS,
        List.of(problem, season),
        () ->
            problem.isEmpty()
                ? new RefinementSequence<>((resolution, below) -> Attractor.NOTHING)
                : staged(problem, season));
  }

  /**
   * Independent groups are solved apart, and so is an equation that nothing reads and whose history
   * is of no account.
   */
  private static RefinementSequence<Attractor> staged(Problem problem, OptionalDouble season) {
    RefinementSequence<Problem> held =
        new RefinementSequence<>((resolution, below) -> ConservationLaws.holding(problem));
    RefinementSequence<Attractor> joint =
        new RefinementSequence<>(
            (resolution, below) ->
                AttractorFinder.settle(held.at(0), Solution.EMPTY, resolution, season, below));
    List<Problem> groups = problem.components();
    if (groups.size() > 1) {
      List<RefinementSequence<Attractor>> sequences =
          groups.stream().map(group -> attractor(group, season)).toList();
      return new RefinementSequence<>(
          (resolution, below) -> {
            List<Attractor> parts =
                Parallel.map(sequences.size(), i -> sequences.get(i).at(resolution.level()));
            return parts.stream().allMatch(Attractor::isSteady)
                ? Attractor.union(
                    parts, Solution.union(parts.stream().map(Attractor::solution).toList()))
                : joint.at(resolution.level());
          });
    }
    Set<Unknown> read = new HashSet<>();
    problem
        .equations()
        .forEach(
            equation ->
                equation.reads().stream()
                    .filter(other -> !other.equals(equation.unknown()))
                    .forEach(read::add));
    Optional<Equation> last =
        problem.equations().size() < 2
            ? Optional.empty()
            : problem.equations().stream()
                .filter(
                    equation -> !read.contains(equation.unknown()) && Uniqueness.holds(equation))
                .findFirst();
    if (last.isEmpty()) {
      return joint;
    }
    Problem own = new Problem(List.of(last.get()));
    RefinementSequence<Attractor> upstream =
        attractor(problem.only(unknown -> !own.unknowns().contains(unknown)), season);
    return new RefinementSequence<>(
        (resolution, below) -> {
          Attractor first = upstream.at(resolution.level());
          if (!first.isSteady()) {
            return joint.at(resolution.level());
          }
          Attractor second =
              AttractorFinder.settle(
                  own,
                  first.solution(),
                  resolution,
                  season,
                  below != null && below.isSteady() ? below.forgotten() : null);
          return Attractor.union(List.of(first, second), second.solution());
        });
  }
}
