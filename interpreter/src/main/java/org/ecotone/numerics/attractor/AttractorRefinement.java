package org.ecotone.numerics.attractor;

import java.util.Optional;
import java.util.OptionalDouble;
import org.ecotone.numerics.discrete.MeshAdaptation;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Reachability;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.mesh.ElementFunction;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.numerics.mesh.MeshFunction;
import org.ecotone.numerics.periodic.Periodicity;
import org.ecotone.numerics.reduction.Uniqueness;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;

/**
 * Takes an attractor from one resolution to the next, by choosing the search and where it starts.
 * The rules are our own. A search goes on from the coarser state only where that cannot have fixed
 * the outcome.
 */
final class AttractorRefinement {
  /** A path to a steady state with no more nodes than this takes a few milliseconds. */
  private static final int FEW_NODES = 12;

  /** An immobile field whose highest modes keep this share of its peak has a jump. */
  private static final double JUMP = 0.01;

  private AttractorRefinement() {}

  /** The attractor at a resolution, given the one a resolution below, if there is one. */
  static Attractor at(
      Problem whole,
      Solution background,
      Resolution resolution,
      OptionalDouble forcingPeriod,
      Optional<Attractor> coarser) {
    Problem problem = Reachability.confine(whole.map(background::insert)).confined();
    Periodicity.require(problem, forcingPeriod);
    SearchSetting setting =
        SearchSetting.of(
            problem, background, resolution.suiting(problem, background), forcingPeriod);
    if (coarser.isPresent() && hasFrozenFront(problem, coarser.get())) {
      return afreshOnEachMesh(setting, setting.meshesOf(coarser.get()));
    }
    Attractor found =
        coarser.isPresent()
            ? after(coarser.get(), setting)
            : AttractorFinder.find(setting, Optional.empty());
    return hasFrozenFront(problem, found)
        ? afreshOnEachMesh(setting, setting.plannedMeshes())
        : found;
  }

  private static Attractor after(Attractor coarser, SearchSetting setting) {
    if (coarser.isOnContinuum()) {
      return AttractorFinder.find(setting.towardsContinuum(), Optional.of(coarser));
    }
    // The coarsest path may have gone astray unnoticed, so where that is cheap the next resolution
    // takes its own.
    boolean afresh =
        setting.resolution().level() == 1 && isWorthRepeating(setting.problem(), coarser);
    return AttractorFinder.find(setting, afresh ? Optional.empty() : Optional.of(coarser));
  }

  private static boolean isWorthRepeating(Problem problem, Attractor coarsest) {
    int nodes =
        problem.fields().stream()
            .mapToInt(field -> coarsest.meshes().of(field.site()).nodeCount())
            .sum();
    return !Uniqueness.holdsFor(problem)
        && nodes <= (coarsest.isSteady() ? FEW_NODES : problem.fields().size());
  }

  /** Each place of a frozen front remembers its own start, which no interpolation recovers. */
  private static Attractor afreshOnEachMesh(SearchSetting setting, Meshes first) {
    return MeshAdaptation.untilResolved(
        AttractorFinder.find(setting.on(first), Optional.empty()),
        found ->
            Optional.of(
                    found
                        .meshes()
                        .refined(setting.problem(), found.solution(), setting.resolution(), 1))
                .filter(finer -> !finer.equals(found.meshes())),
        (found, finer) -> AttractorFinder.find(setting.on(finer), Optional.empty()));
  }

  /** Whether an immobile field that can have several outcomes has different ones side by side. */
  private static boolean hasFrozenFront(Problem problem, Attractor state) {
    for (Equation.Field field : problem.fields()) {
      if (field.site().dimension() > 0
          && field.traits().diffusivity().isZero()
          && !Uniqueness.holdsPointwise(field)) {
        MeshFunction values = state.solution().fields().get(field.unknown());
        // Cells cannot tell such a jump from that of a map.
        if (values != null
            && (!(values instanceof ElementFunction elements) || hasJump(elements))) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean hasJump(ElementFunction function) {
    double least = JUMP * function.peak();
    Mesh mesh = function.mesh();
    for (int cell = 0; cell < function.values().length; cell++) {
      for (int d = 0; function.covers(cell) && d < mesh.directions(); d++) {
        if (mesh.tail(function.values()[cell], d).size() > least) {
          return true;
        }
      }
    }
    return false;
  }
}
