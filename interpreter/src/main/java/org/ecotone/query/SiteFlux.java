package org.ecotone.query;

import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.ecotone.language.compile.Compiler;
import org.ecotone.language.eval.Density;
import org.ecotone.numerics.discrete.SingularCorners;
import org.ecotone.numerics.mesh.Mesh;
import org.ecotone.problem.Equation;
import org.ecotone.problem.FluxSize;
import org.ecotone.problem.Problem;
import org.ecotone.problem.Role;
import org.ecotone.problem.Site;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.failure.DiscretisationFailure;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;

/**
 * The flux of one species on one site.
 *
 * @param equation the balance that holds the flux
 */
record SiteFlux(String species, Equation.Field equation) {
  /** Empty if the species does not move there, or has been removed. */
  static Optional<SiteFlux> of(Compiler compiler, Density density, Site site) {
    Unknown primary = Unknown.primary(density.declaration().name().id(), site.member());
    if (compiler.density(density.declaration(), site).isZero()) {
      return Optional.empty();
    }
    Problem problem = compiler.problem(Set.of(primary));
    return Stream.of(primary, primary.as(Role.Plain.POTENTIAL))
        .filter(problem.unknowns()::contains)
        .map(unknown -> (Equation.Field) problem.equation(unknown))
        .filter(Equation.Field::isContinuous)
        .map(equation -> new SiteFlux(primary.owner(), equation))
        .findFirst();
  }

  /** In true units. An equation's flux crosses a unit of the map, whatever its true length. */
  Term size() {
    return Term.choose(
        equation.support(),
        FluxSize.of(equation.flux()).over(equation.site().shape().metric().scale()),
        Term.ZERO);
  }

  /** Throws if the flux is unbounded at a corner of the mesh that passes the test. */
  void requireBounded(Mesh mesh, Predicate<double[]> matters, String hint) {
    for (SingularCorners.Corner corner : SingularCorners.of(equation, mesh)) {
      if (matters.test(corner.point())) {
        String place =
            switch (corner.cause()) {
              case RE_ENTRANT -> "a corner that points into its habitat";
              case RULE_CHANGES -> "a change of its `boundary` rule";
              case MOVEMENT_JUMPS -> "a corner of a jump in its movement";
            };
        throw Failure.noAnswer(
            null,
            "The flux of `"
                + species
                + "` grows without bound towards "
                + place
                + ","
                + new DiscretisationFailure.Location(equation.site(), corner.point()).phrase()
                + ".",
            hint);
      }
    }
  }
}
