package org.ecotone.numerics.eigen;

import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.MeshAdaptation;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.problem.Unknown;

/**
 * The rightmost eigenvalue of a linear system that keeps positive states positive, with its
 * eigenvector. It is real, and its vector is positive (Krein and Rutman 1948).
 *
 * @param noise the error in the value that iteration left
 * @param scale the system's fastest rate, against which the value is judged
 */
public record PrincipalEigenpair(
    double value, Solution vector, Meshes meshes, double noise, double scale) {

  /** The eigenpair on one system's meshes. */
  private record Solved(DiscreteSystem system, PrincipalEigenpair pair) {}

  /** That of a system in which nothing can grow: the greatest of no eigenvalues is −∞. */
  public static PrincipalEigenpair ofEmptySpectrum(Meshes meshes) {
    return new PrincipalEigenpair(Double.NEGATIVE_INFINITY, Solution.EMPTY, meshes, 0, 1);
  }

  /** Solves on the system's own meshes. */
  public static PrincipalEigenpair of(DiscreteSystem system) {
    return onCells(system, Solution.EMPTY)
        .orElseGet(() -> NodaIteration.solve(system, OptionalDouble.empty()));
  }

  /** A symmetric matrix on cells has a method that needs no linear solves. */
  private static Optional<PrincipalEigenpair> onCells(DiscreteSystem system, Solution guess) {
    if (system.loneCells().isEmpty()) {
      return Optional.empty();
    }
    NodaIteration.requireAdmissible(system);
    Unknown unknown = system.primaries().get(0).unknown();
    TimeScales scales = TimeScales.of(system, system.uniform(1), 0);
    return system
        .loneCells()
        .flatMap(
            cells ->
                cells.principal(Optional.ofNullable(guess.fields().get(unknown)), scales.rate()))
        .map(
            pair ->
                new PrincipalEigenpair(
                    pair.value(),
                    new Solution(Map.of(unknown, pair.vector()), Map.of(), Set.of()),
                    system.meshes(),
                    pair.error() + scales.noise(),
                    scales.rate()));
  }

  /** The same, sooner if the estimate is good. One that is not finite is ignored. */
  public static PrincipalEigenpair of(DiscreteSystem system, double estimate) {
    return Double.isFinite(estimate)
        ? onCells(system, Solution.EMPTY)
            .orElseGet(() -> NodaIteration.solve(system, OptionalDouble.of(estimate)))
        : of(system);
  }

  /** Solves, and refines the meshes until they resolve the eigenvector. */
  public static PrincipalEigenpair resolve(DiscreteSystem system, Resolution resolution) {
    return refine(new Solved(system, of(system)), resolution);
  }

  /** The same, starting from the pair of a coarser resolution. */
  public static PrincipalEigenpair resolve(
      DiscreteSystem system, Resolution resolution, PrincipalEigenpair coarser) {
    return onCells(system, coarser.vector())
        .orElseGet(() -> refine(new Solved(system, of(system, coarser.value())), resolution));
  }

  private static PrincipalEigenpair refine(Solved first, Resolution resolution) {
    return MeshAdaptation.untilResolved(
            first,
            solved -> {
              Meshes own = solved.system().meshes();
              Meshes finer =
                  own.refined(solved.system().problem(), solved.pair().vector(), resolution, 1);
              return finer.equals(own) ? Optional.empty() : Optional.of(finer);
            },
            (solved, finer) -> {
              DiscreteSystem system = solved.system().on(finer);
              return new Solved(system, of(system, solved.pair().value()));
            })
        .pair();
  }
}
