package org.ecotone.numerics.eigen;

import java.util.Optional;
import java.util.OptionalDouble;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.MeshAdaptation;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Solution;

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
    return NodaIteration.solve(system, OptionalDouble.empty());
  }

  /** The same, sooner if the estimate is good. One that is not finite is ignored. */
  public static PrincipalEigenpair of(DiscreteSystem system, double estimate) {
    return Double.isFinite(estimate)
        ? NodaIteration.solve(system, OptionalDouble.of(estimate))
        : of(system);
  }

  /** Solves, and refines the meshes until they resolve the eigenvector. */
  public static PrincipalEigenpair resolve(DiscreteSystem system, Resolution resolution) {
    return refine(new Solved(system, of(system)), resolution);
  }

  /** The same, sooner if the estimate is good. One that is not finite is ignored. */
  public static PrincipalEigenpair resolve(
      DiscreteSystem system, Resolution resolution, double estimate) {
    return refine(new Solved(system, of(system, estimate)), resolution);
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
