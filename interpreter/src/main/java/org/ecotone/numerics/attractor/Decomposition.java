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
 * Finds a problem's attractor block by block where that gives the same state: for uncoupled groups
 * that are all steady, and for a last equation with one steady state whatever its history.
 * Otherwise it solves the whole problem together.
 */
public final class Decomposition {
  private static final Cache.Kind<RefinementSequence<Attractor>> ATTRACTORS =
      RefinementSequence.kind(attractor -> attractor.solution().bytes());

  private Decomposition() {}

  /** Where a closed problem goes in the long run, at each resolution. */
  public static RefinementSequence<Attractor> attractor(
      Problem problem, OptionalDouble forcingPeriod) {
    return Request.cached(
        ATTRACTORS, List.of(problem, forcingPeriod), () -> decomposed(problem, forcingPeriod));
  }

  private static RefinementSequence<Attractor> decomposed(
      Problem problem, OptionalDouble forcingPeriod) {
    if (problem.isEmpty()) {
      return new RefinementSequence<>((resolution, below) -> Attractor.NOTHING);
    }
    List<Problem> groups = problem.components();
    if (groups.size() > 1) {
      return sideBySide(problem, groups, forcingPeriod);
    }
    Optional<Equation> last = lastEquation(problem);
    return last.isPresent()
        ? inSeries(problem, last.get(), forcingPeriod)
        : together(problem, forcingPeriod);
  }

  private static RefinementSequence<Attractor> together(
      Problem problem, OptionalDouble forcingPeriod) {
    // A sequence serves to compute this once, and only when needed.
    RefinementSequence<Problem> held =
        new RefinementSequence<>((resolution, below) -> ConservationLaws.holding(problem));
    return new RefinementSequence<>(
        (resolution, below) ->
            AttractorRefinement.at(
                held.at(0), Solution.EMPTY, resolution, forcingPeriod, Optional.ofNullable(below)));
  }

  private static RefinementSequence<Attractor> sideBySide(
      Problem problem, List<Problem> groups, OptionalDouble forcingPeriod) {
    RefinementSequence<Attractor> joint = together(problem, forcingPeriod);
    List<RefinementSequence<Attractor>> sequences =
        groups.stream().map(group -> attractor(group, forcingPeriod)).toList();
    return new RefinementSequence<>(
        (resolution, below) -> {
          List<Attractor> states =
              Parallel.map(sequences.size(), i -> sequences.get(i).at(resolution.level()));
          return states.stream().allMatch(Attractor::isSteady)
              ? Attractor.union(
                  states, Solution.union(states.stream().map(Attractor::solution).toList()))
              : joint.at(resolution.level());
        });
  }

  /** An equation that no other reads, and whose history is of no account. */
  private static Optional<Equation> lastEquation(Problem problem) {
    if (problem.equations().size() == 1) {
      return Optional.empty();
    }
    Set<Unknown> read = new HashSet<>();
    for (Equation equation : problem.equations()) {
      equation.reads().stream()
          .filter(other -> !other.equals(equation.unknown()))
          .forEach(read::add);
    }
    return problem.equations().stream()
        .filter(equation -> !read.contains(equation.unknown()) && Uniqueness.holds(equation))
        .findFirst();
  }

  private static RefinementSequence<Attractor> inSeries(
      Problem problem, Equation last, OptionalDouble forcingPeriod) {
    RefinementSequence<Attractor> joint = together(problem, forcingPeriod);
    Problem own = new Problem(List.of(last));
    RefinementSequence<Attractor> upstream =
        attractor(problem.only(unknown -> !own.unknowns().contains(unknown)), forcingPeriod);
    return new RefinementSequence<>(
        (resolution, below) -> {
          Attractor first = upstream.at(resolution.level());
          if (!first.isSteady()) {
            return joint.at(resolution.level());
          }
          Optional<Attractor> coarser =
              below != null && below.isSteady() ? Optional.of(below.forgotten()) : Optional.empty();
          Attractor second =
              AttractorRefinement.at(own, first.solution(), resolution, forcingPeriod, coarser);
          return Attractor.union(List.of(first, second), second.solution());
        });
  }
}
