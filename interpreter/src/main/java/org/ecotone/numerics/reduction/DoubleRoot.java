package org.ecotone.numerics.reduction;

import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.ecotone.numerics.discrete.DiscreteSystem;
import org.ecotone.numerics.discrete.TimeScales;
import org.ecotone.numerics.mesh.ElementFunction;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.geometry.Cellwise;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;

/**
 * Recognises a species that is exactly at its invasion threshold. Zero is then a double root, and
 * Newton's method stops short of it, at a density whose crowding is lost in the rounding of the
 * births and deaths.
 */
public final class DoubleRoot {
  /** Crowding this many roundings of the gross rates cannot be told from none. */
  private static final double ROUNDINGS = 100;

  private DoubleRoot() {}

  /**
   * The unknowns whose density makes no difference to their own growth per head, though it would if
   * larger.
   */
  public static Set<Unknown> lostInRounding(
      DiscreteSystem system, double[] state, TimeScales scales) {
    Set<Unknown> lost = new LinkedHashSet<>();
    for (Equation.Field field : system.problem().fields()) {
      Unknown self = field.unknown();
      Optional<Term> perHead =
          self.isPrimary() ? Calculus.quotient(field.source(), self) : Optional.empty();
      if (perHead.isPresent()
          && perHead.get().mentions(self::equals)
          && !field.site().shape().bounds().orElseThrow().isEmpty()) {
        double[] place = system.meshes().of(field.site()).centre(0);
        ToDoubleFunction<Symbol> here =
            symbol ->
                symbol instanceof Unknown unknown
                    ? (system.problem().unknowns().contains(unknown)
                        ? system.unit(unknown).peak(state)
                        : Optional.ofNullable(system.background().fields().get(unknown))
                            .map(ElementFunction::peak)
                            .orElse(0.0))
                    : Cellwise.isPlace(symbol) ? Cellwise.valueIfAny(symbol, place) : 0;
        double size = system.unit(self).peak(state);
        double rounding =
            ROUNDINGS
                * (Math.ulp(Calculus.magnitude(perHead.get()).evaluate(here))
                    + scales.noise() / 10);
        Range crowding =
            Uniqueness.range(
                Calculus.derivative(perHead.get(), self)
                    .substitute(
                        symbol ->
                            symbol.equals(self)
                                ? Term.of(size)
                                : symbol instanceof Unknown
                                    ? Term.of(here.applyAsDouble(symbol))
                                    : null),
                field);
        double fromZero =
            perHead.get().evaluate(here)
                - perHead
                    .get()
                    .evaluate(symbol -> symbol.equals(self) ? 0 : here.applyAsDouble(symbol));
        if (crowding.low() < 0
            && crowding.high() <= 0
            && -crowding.low() * size <= rounding
            && Math.abs(fromZero) <= rounding) {
          lost.add(self);
        }
      }
    }
    lost.retainAll(lost.isEmpty() ? lost : system.problem().vanishing(lost));
    return lost;
  }
}
