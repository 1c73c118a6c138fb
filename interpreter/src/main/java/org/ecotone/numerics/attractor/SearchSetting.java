package org.ecotone.numerics.attractor;

import java.util.Optional;
import java.util.OptionalDouble;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.problem.Problem;

/**
 * What stays the same throughout one search for an attractor.
 *
 * @param background the values of the problem's givens
 * @param forcingPeriod present if, and only if, the problem depends on time
 * @param onContinuum whether the end is known to be one of a continuum of states, along which
 *     Newton's method could slide, so that only time may finish the approach
 * @param fixedMeshes if present, the search uses these and refines nothing
 */
record SearchSetting(
    Problem problem,
    Solution background,
    Resolution resolution,
    OptionalDouble forcingPeriod,
    boolean onContinuum,
    Optional<Meshes> fixedMeshes) {

  /** The ordinary search. {@code forcingPeriod} counts only if the problem depends on time. */
  static SearchSetting of(
      Problem problem, Solution background, Resolution resolution, OptionalDouble forcingPeriod) {
    return new SearchSetting(
        problem,
        background,
        resolution,
        problem.dependsOnTime() ? forcingPeriod : OptionalDouble.empty(),
        false,
        Optional.empty());
  }

  SearchSetting towardsContinuum() {
    return new SearchSetting(problem, background, resolution, forcingPeriod, true, fixedMeshes);
  }

  SearchSetting on(Meshes meshes) {
    return new SearchSetting(
        problem, background, resolution, forcingPeriod, onContinuum, Optional.of(meshes));
  }

  boolean isForced() {
    return forcingPeriod.isPresent();
  }

  boolean adaptsMeshes() {
    return fixedMeshes.isEmpty();
  }

  /** The problem's first meshes, which use its symmetries. */
  Meshes plannedMeshes() {
    return Meshes.plan(problem, background, resolution, true);
  }

  /** A coarser attractor's meshes, at this resolution. */
  Meshes meshesOf(Attractor coarser) {
    return coarser.meshes().at(resolution, problem, background);
  }
}
