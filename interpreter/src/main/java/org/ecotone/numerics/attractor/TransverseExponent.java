package org.ecotone.numerics.attractor;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.RefinementSequence;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Sampler;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.eigen.PrincipalEigenpair;
import org.ecotone.numerics.mesh.MeshFunction;
import org.ecotone.numerics.periodic.Floquet;
import org.ecotone.numerics.periodic.Orbit;
import org.ecotone.numerics.periodic.Periodicity;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Request;

/**
 * The growth rate of small unknowns against a background that has reached its long-run state: the
 * largest Lyapunov exponent transverse to the subspace where they are zero (Ashwin, Buescu and
 * Stewart 1996). It is a principal eigenvalue on a steady background, a Floquet exponent on a
 * periodic one, and a long-run mean otherwise.
 */
public final class TransverseExponent {
  /** A growth rate together with the state on which it was taken. */
  public record Rate(PrincipalEigenpair principal, Attractor background) {}

  private static final Cache.Kind<RefinementSequence<Rate>> RATES =
      RefinementSequence.kind(rate -> rate.principal().vector().bytes());

  private TransverseExponent() {}

  /**
   * The growth rate of a linear problem on the attractor of {@code base}, which holds its givens.
   */
  public static RefinementSequence<Rate> of(
      Problem linear, Problem base, OptionalDouble forcingPeriod) {
    return Request.cached(
        RATES,
        List.of(linear, base, forcingPeriod),
        () -> of(linear, base, Decomposition.attractor(base, forcingPeriod), forcingPeriod));
  }

  /** The same on any state of the base. */
  public static RefinementSequence<Rate> of(
      Problem linear,
      Problem base,
      RefinementSequence<Attractor> states,
      OptionalDouble forcingPeriod) {
    return new RefinementSequence<>(
        (resolution, below) -> {
          Attractor state = states.at(resolution.level());
          Optional<PrincipalEigenpair> coarser =
              below != null && below.background().isSteady()
                  ? Optional.of(below.principal())
                  : Optional.empty();
          return new Rate(rate(linear, base, state, forcingPeriod, resolution, coarser), state);
        });
  }

  /**
   * {@code moving} holds the background's equations, which matter unless it is steady. {@code
   * coarser} is the result a resolution below.
   */
  static PrincipalEigenpair rate(
      Problem linear,
      Problem moving,
      Attractor background,
      OptionalDouble forcingPeriod,
      Resolution level,
      Optional<PrincipalEigenpair> coarser) {
    Solution known = background.solution().releasing(linear.unknowns());
    Resolution resolution = level.suiting(linear, known);
    Problem present =
        linear.map(background.isSteady() ? known::insert : Problem.clearing(known.zeros()));
    boolean forced = present.dependsOnTime();
    Periodicity.require(present, forcingPeriod);
    if (!background.isSteady() && (forced || !present.givens().isEmpty())) {
      Problem base = moving.without(known.zeros());
      if (forced && !moving.dependsOnTime()) {
        // The forcing and the background's own motion have no period in common.
        Orbit orbit = new Orbit(Orbit.Motion.APERIODIC, known, background.meshes(), 0);
        double longer = Math.max(forcingPeriod.orElseThrow(), background.period());
        return new Floquet(present, base, orbit, longer, resolution).longRun();
      }
      Floquet floquet =
          new Floquet(present, base, background.orbit(known), background.period(), resolution);
      return background.kind() == Attractor.Kind.CYCLE ? floquet.exponent() : floquet.longRun();
    } else if (forced) {
      return new Floquet(
              present,
              new Problem(List.of()),
              background.orbit(known),
              forcingPeriod.orElseThrow(),
              resolution)
          .exponent();
    }
    return autonomous(present, known, resolution, coarser);
  }

  private static PrincipalEigenpair autonomous(
      Problem linear, Solution known, Resolution resolution, Optional<PrincipalEigenpair> coarser) {
    Meshes meshes =
        coarser.isPresent()
            ? coarser.get().meshes().at(resolution, linear, known)
            : Meshes.plan(linear, known, resolution, true);
    DiscreteSystem system = new DiscreteSystem(linear, meshes, known);
    if (linear.equations().size() == 1
        && linear.equations().get(0) instanceof Equation.Field field
        && field.site().dimension() > 0
        && field.pointwiseRate().isPresent()) {
      return atBestPlace(field, system, resolution);
    }
    return coarser.isPresent()
        ? PrincipalEigenpair.resolve(system, resolution, coarser.get())
        : PrincipalEigenpair.resolve(system, resolution);
  }

  /** An immobile field has no eigenfunction; it grows fastest where its rate is highest. */
  private static PrincipalEigenpair atBestPlace(
      Equation.Field field, DiscreteSystem system, Resolution resolution) {
    MeshFunction rate =
        Sampler.resolve(
            field.pointwiseRate().orElseThrow(),
            field.support(),
            field.site(),
            system.background(),
            0,
            resolution);
    MeshFunction.Extreme best = rate.extreme(1);
    return new PrincipalEigenpair(
        Double.isNaN(best.value()) ? Double.NEGATIVE_INFINITY : best.value(),
        system.solution(system.uniform(1)),
        system.meshes(),
        best.truncation(),
        rate.peak());
  }
}
