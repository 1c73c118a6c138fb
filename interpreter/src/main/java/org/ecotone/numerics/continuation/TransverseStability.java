package org.ecotone.numerics.continuation;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.eigen.PrincipalEigenpair;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Unknown;

/**
 * The stability of a point of a branch to perturbations in the unknowns that are zero along it.
 * Their linearisation falls into components, and the principal eigenvalue of each decides.
 */
final class TransverseStability {
  private TransverseStability() {}

  /** One unknown of each component. */
  static List<Unknown> representatives(BranchSample sample) {
    return components(sample).stream()
        .map(component -> component.fields().get(0).unknown())
        .toList();
  }

  /** The principal eigenpair of the component that holds this unknown. */
  static PrincipalEigenpair principal(BranchSample sample, Unknown unknown) {
    Problem component =
        components(sample).stream()
            .filter(one -> one.unknowns().contains(unknown))
            .findFirst()
            .orElseThrow(sample::stalled);
    Solution background = sample.solution().releasing(component.unknowns());
    Problem linear = component.map(background::insert);
    return PrincipalEigenpair.resolve(
        new DiscreteSystem(
            linear, Meshes.plan(linear, background, sample.resolution(), true), background),
        sample.resolution());
  }

  private static List<Problem> components(BranchSample sample) {
    Problem whole = sample.range().problemAt(sample.value());
    Set<Unknown> empty = whole.empty();
    Set<Unknown> perturbed =
        sample.zeros().stream()
            .filter(unknown -> whole.unknowns().contains(unknown) && !empty.contains(unknown))
            .collect(Collectors.toSet());
    Problem linear = whole.without(empty).linearised(perturbed);
    return linear.neededFor(linear.fields().stream().map(Equation::unknown).toList()).components();
  }
}
