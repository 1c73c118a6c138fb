package org.ecotone.solve;

import java.util.List;
import java.util.Map;
import org.ecotone.discrete.DiscreteSystem;
import org.ecotone.discrete.Meshes;
import org.ecotone.discrete.Resolution;
import org.ecotone.discrete.Sampler;
import org.ecotone.discrete.Solution;
import org.ecotone.mesh.Profile;
import org.ecotone.mesh.Summit;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Problem;
import org.ecotone.run.Control;
import org.jspecify.annotations.Nullable;

/** The growth rate of small unknowns against a background that has reached its long-run state. */
final class Invasion {
  private Invasion() {}

  /**
   * {@code moving} holds the background's equations, which matter unless it is steady. {@code
   * previous} is the result a resolution below, if any.
   */
  static Principal rate(
      Problem linear,
      Problem moving,
      State background,
      double season,
      Resolution resolution,
      @Nullable Principal previous,
      Control control) {
    Solution known = background.solution().releasing(linear.unknowns());
    State residents = background.with(known);
    Problem present =
        linear.map(residents.isSteady() ? known::insert : Problem.clearing(known.zeros()));
    boolean seasonal = present.dependsOnTime();
    Seasons.require(present, season);
    if (!residents.isSteady() && (seasonal || !present.givens().isEmpty())) {
      if (seasonal && !moving.dependsOnTime()) {
        residents =
            new State(
                State.Kind.IRREGULAR,
                known,
                residents.meshes(),
                0,
                Math.max(season, residents.period()),
                0,
                residents.rate(),
                Map.of(),
                residents.history());
      }
      Floquet floquet =
          new Floquet(
              present,
              moving.without(known.zeros()),
              residents,
              residents.period(),
              resolution,
              control);
      return residents.kind() == State.Kind.CYCLE ? floquet.exponent() : floquet.longRun();
    }
    if (seasonal) {
      return new Floquet(present, new Problem(List.of()), residents, season, resolution, control)
          .exponent();
    }
    Meshes meshes =
        previous == null
            ? Meshes.plan(present, known, resolution, true)
            : previous.meshes().at(resolution, present, known);
    DiscreteSystem system = new DiscreteSystem(present, meshes, known, control);
    if (present.equations().size() == 1
        && present.equations().get(0) instanceof Equation.Field field
        && field.site().dimension() > 0
        && field.pointwiseRate().isPresent()) {
      return atBestPlace(field, system, resolution);
    }
    return Principal.resolve(system, resolution, previous == null ? Double.NaN : previous.value());
  }

  /** An immobile field has no eigenfunction; it grows fastest where its rate is highest. */
  private static Principal atBestPlace(
      Equation.Field field, DiscreteSystem system, Resolution resolution) {
    Profile rate =
        Sampler.resolve(
            field.pointwiseRate().orElseThrow(),
            field.support(),
            field.site(),
            system.background(),
            0,
            resolution);
    Summit best = Summit.of(rate, 1);
    return new Principal(
        Double.isNaN(best.value()) ? Double.NEGATIVE_INFINITY : best.value(),
        system.solution(system.uniform(1)),
        system.meshes(),
        rate.truncation(best.cell()),
        rate.peak());
  }
}
