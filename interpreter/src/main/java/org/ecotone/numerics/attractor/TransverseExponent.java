package org.ecotone.numerics.attractor;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.Meshes;
import org.ecotone.numerics.discrete.RefinementSequence;
import org.ecotone.numerics.discrete.Resolution;
import org.ecotone.numerics.discrete.Sampler;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.eigen.PrincipalEigenpair;
import org.ecotone.numerics.mesh.ElementFunction;
import org.ecotone.numerics.mesh.Extremum;
import org.ecotone.numerics.periodic.Floquet;
import org.ecotone.numerics.periodic.Periodicity;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.runtime.Cache;
import org.ecotone.runtime.Request;
import org.jspecify.annotations.Nullable;

/** The growth rate of small unknowns against a background that has reached its long-run state. */
public final class TransverseExponent {
  /** A growth rate together with the state on which it was taken. */
  public record Rate(PrincipalEigenpair principal, Attractor background) {}

  private static final Cache.Kind<RefinementSequence<Rate>> RATES =
      RefinementSequence.kind(rate -> rate.principal().vector().bytes());

  private TransverseExponent() {}

  /**
   * The growth rate of a linear problem on the attractor of {@code base}, which holds its givens.
   */
  public static RefinementSequence<Rate> of(Problem linear, Problem base, OptionalDouble season) {
    return Request.cached(
        RATES,
        List.of(linear, base, season),
        () -> of(linear, base, Decomposition.attractor(base, season), season));
  }

  /** The same on any state of the base. */
  public static RefinementSequence<Rate> of(
      Problem linear, Problem base, RefinementSequence<Attractor> states, OptionalDouble season) {
    return new RefinementSequence<>(
        (resolution, below) -> {
          Attractor state = states.at(resolution.level());
          PrincipalEigenpair previous =
              below != null && below.background().isSteady() ? below.principal() : null;
          return new Rate(rate(linear, base, state, season, resolution, previous), state);
        });
  }

  /**
   * {@code moving} holds the background's equations, which matter unless it is steady. {@code
   * previous} is the result a resolution below, if any.
   */
  static PrincipalEigenpair rate(
      Problem linear,
      Problem moving,
      Attractor background,
      OptionalDouble season,
      Resolution resolution,
      @Nullable PrincipalEigenpair previous) {
    Solution known = background.solution().releasing(linear.unknowns());
    Attractor residents = background.with(known);
    Problem present =
        linear.map(residents.isSteady() ? known::insert : Problem.clearing(known.zeros()));
    boolean seasonal = present.dependsOnTime();
    Periodicity.require(present, season);
    if (!residents.isSteady() && (seasonal || !present.givens().isEmpty())) {
      if (seasonal && !moving.dependsOnTime()) {
        residents =
            new Attractor(
                Attractor.Kind.IRREGULAR,
                known,
                residents.meshes(),
                0,
                Math.max(season.orElseThrow(), residents.period()),
                0,
                residents.rate(),
                Map.of(),
                residents.history());
      }
      Floquet floquet =
          new Floquet(
              present,
              moving.without(known.zeros()),
              residents.orbit(),
              residents.period(),
              resolution);
      return residents.kind() == Attractor.Kind.CYCLE ? floquet.exponent() : floquet.longRun();
    }
    if (seasonal) {
      return new Floquet(
              present, new Problem(List.of()), residents.orbit(), season.orElseThrow(), resolution)
          .exponent();
    }
    Meshes meshes =
        previous == null
            ? Meshes.plan(present, known, resolution, true)
            : previous.meshes().at(resolution, present, known);
    DiscreteSystem system = new DiscreteSystem(present, meshes, known);
    if (present.equations().size() == 1
        && present.equations().get(0) instanceof Equation.Field field
        && field.site().dimension() > 0
        && field.pointwiseRate().isPresent()) {
      return atBestPlace(field, system, resolution);
    }
    return PrincipalEigenpair.resolve(
        system, resolution, previous == null ? Double.NaN : previous.value());
  }

  /** An immobile field has no eigenfunction; it grows fastest where its rate is highest. */
  private static PrincipalEigenpair atBestPlace(
      Equation.Field field, DiscreteSystem system, Resolution resolution) {
    ElementFunction rate =
        Sampler.resolve(
            field.pointwiseRate().orElseThrow(),
            field.support(),
            field.site(),
            system.background(),
            0,
            resolution);
    Extremum best = Extremum.of(rate, 1);
    return new PrincipalEigenpair(
        Double.isNaN(best.value()) ? Double.NEGATIVE_INFINITY : best.value(),
        system.solution(system.uniform(1)),
        system.meshes(),
        rate.truncation(best.cell()),
        rate.peak());
  }
}
