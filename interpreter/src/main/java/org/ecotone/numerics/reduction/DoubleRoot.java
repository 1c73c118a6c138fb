package org.ecotone.numerics.reduction;

import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.Sampler;
import org.ecotone.numerics.discrete.Solution;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.mesh.MeshFunction;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;

/**
 * Recognises an unknown u that is exactly at a transcritical bifurcation. Zero is then a double
 * root of u·g(u), and Newton's method stops short of it, at a size whose effect on the specific
 * rate g is lost in the rounding of g's terms. The test is our own. It says yes only where g falls
 * with u, and zero solves the equation.
 */
public final class DoubleRoot {
  /** An effect of this many roundings of the gross rates cannot be told from none. */
  private static final double ROUNDINGS = 100;

  /** The usual rounding of the other terms is this many times less than its bound. */
  private static final double ROUNDING_MARGIN = 10;

  private DoubleRoot() {}

  /**
   * The unknowns whose size makes no difference to their own specific rate, though it would if
   * larger.
   */
  public static Set<Unknown> lostInRounding(
      DiscreteSystem system, double[] state, TimeScales scales) {
    Set<Unknown> lost = new LinkedHashSet<>();
    for (Equation.Field field : system.problem().fields()) {
      Unknown self = field.unknown();
      Term source = field.site().metric().onGround(field.source());
      Optional<Term> rate = self.isPrimary() ? Calculus.quotient(source, self) : Optional.empty();
      if (rate.isPresent()
          && rate.get().mentions(self::equals)
          && !field.site().shape().bounds().orElseThrow().isEmpty()
          && isLost(field, rate.get(), peaks(system, state, field), scales)) {
        lost.add(self);
      }
    }
    if (!lost.isEmpty()) {
      lost.retainAll(system.problem().vanishing(lost));
    }
    return lost;
  }

  /** Each unknown at its peak, and the place at the middle of the field's first cell. */
  private static ToDoubleFunction<Symbol> peaks(
      DiscreteSystem system, double[] state, Equation.Field field) {
    double[] place =
        system
            .meshes()
            .elements(field.site())
            .map(mesh -> mesh.centre(0))
            .orElseGet(() -> somePlace(system, field));
    return symbol -> {
      if (!(symbol instanceof Unknown unknown)) {
        return Cellwise.isPlace(symbol) ? Cellwise.valueIfAny(symbol, place) : 0;
      } else if (system.problem().unknowns().contains(unknown)) {
        return system.range(unknown).peak(state);
      }
      MeshFunction given = system.background().fields().get(unknown);
      return given == null ? 0 : given.peak();
    };
  }

  private static double[] somePlace(DiscreteSystem system, Equation.Field field) {
    return Sampler.sample(
            Term.ONE,
            field.support(),
            field.site(),
            system.meshes().of(field.site()),
            Solution.EMPTY,
            0)
        .firstFailing(value -> false)
        .map(MeshFunction.NodalValue::point)
        .orElse(new double[3]);
  }

  private static boolean isLost(
      Equation.Field field, Term rate, ToDoubleFunction<Symbol> here, TimeScales scales) {
    Unknown self = field.unknown();
    double rounding =
        ROUNDINGS
            * (Math.ulp(Calculus.magnitude(rate).evaluate(here))
                + scales.noise() / ROUNDING_MARGIN);
    Range slope =
        Uniqueness.range(
            Calculus.derivative(rate, self)
                .substitute(
                    symbol ->
                        symbol instanceof Unknown ? Term.of(here.applyAsDouble(symbol)) : null),
            field);
    double fromZero =
        rate.evaluate(here)
            - rate.evaluate(symbol -> symbol.equals(self) ? 0 : here.applyAsDouble(symbol));
    return slope.low() < 0
        && slope.high() <= 0
        && -slope.low() * here.applyAsDouble(self) <= rounding
        && Math.abs(fromZero) <= rounding;
  }
}
