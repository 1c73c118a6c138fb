package org.ecotone.numerics.cells;

import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.ecotone.problem.Equation;
import org.ecotone.problem.Gradient;
import org.ecotone.problem.Normal;
import org.ecotone.problem.Role;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.failure.GridFailure;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Op;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;

/**
 * What a cell gains through a wall under one edge rule, per unit of length, and the field's value
 * on the wall. The rule is linearised about the cell's value, which keeps the second order.
 */
final class WallFormulas {
  /** How far the cell's value lies inside the wall. */
  enum Depth implements Symbol {
    DEPTH
  }

  private final Equation.Field field;
  private final Term own;
  private final Term depth = Depth.DEPTH.term();
  private final Optional<Equation.Field> companion;
  private final FluxParts outward;
  private final Term carried;

  /** The gain, and the slope of the field towards the wall. */
  final List<Term> terms;

  WallFormulas(CellEquations equations, int f, Equation.EdgeRule rule) {
    field = equations.fields().get(f);
    own = field.unknown().term();
    if (rule.term().mentions(Gradient.class::isInstance)) {
      throw new GridFailure.GradientOnEdge(field.span(), field.unknown()).failure();
    }
    companion =
        equations.fields().stream()
            .filter(
                other ->
                    !field.unknown().isPrimary()
                        && other.unknown().equals(field.unknown().as(Role.Plain.PRIMARY)))
            .findFirst();
    List<FluxParts> parts = List.of(equations.flux(f, 0), equations.flux(f, 1));
    outward =
        new FluxParts(
                parts.get(0).conductance(),
                normal(axis -> parts.get(axis).velocity()),
                normal(axis -> parts.get(axis).rest()))
            .map(FluxParts::withoutGradients);
    carried = normal(axis -> equations.carried(f, f, axis));
    terms =
        switch (rule.kind()) {
          case DIRICHLET -> fixedValue(rule.term());
          case FLUX -> fixedFlux(rule.term());
        };
  }

  private static Term normal(IntFunction<Term> vector) {
    return vector
        .apply(0)
        .times(new Normal(0).term())
        .plus(vector.apply(1).times(new Normal(1).term()));
  }

  /** One Newton step towards the root of a term in an unknown. */
  private static Term root(Term term, Unknown unknown) {
    Term slope = Calculus.derivative(term, unknown);
    Term atZero = replaced(term, unknown, Term.ZERO);
    return slope.mentions(unknown::equals)
        ? unknown.term().minus(term.over(slope))
        : atZero.over(slope).negate();
  }

  private static Term replaced(Term term, Unknown unknown, Term value) {
    return term.substitute(symbol -> symbol.equals(unknown) ? value : null);
  }

  private List<Term> fixedValue(Term condition) {
    Term value;
    Term conductance = outward.conductance();
    if (companion.isPresent()) {
      Unknown density = companion.get().unknown();
      Term there = root(condition, density);
      value = replaced(root(companion.get().source(), field.unknown()), density, there);
      conductance = replaced(conductance, density, density.term().plus(there).over(Term.of(2)));
    } else {
      value = root(condition, field.unknown());
      conductance =
          replaced(
              conductance,
              field.unknown(),
              Term.apply(Op.MAX, Term.ZERO, own.plus(value).over(Term.of(2))));
    }
    Term across =
        FluxParts.between(own, value, conductance.over(depth), outward.velocity().minus(carried))
            .plus(outward.rest());
    return List.of(across.plus(carried.times(own)).negate(), value.minus(own).over(depth));
  }

  /** The wall's value is that at which the rule's flux equals the flux that arrives. */
  private List<Term> fixedFlux(Term flux) {
    Term arriving = outward.velocity().times(own).plus(outward.rest());
    Term conductance = outward.conductance();
    Term response = alongField(flux);
    // Behind a wall, or against a strong drift, the linearised balance could change its sign.
    Term resistance =
        Term.apply(
            Op.MAX,
            conductance.plus(depth.times(response.minus(outward.velocity()))),
            conductance.over(Term.of(2)));
    Term slope = arriving.minus(flux).over(FluxParts.positive(resistance));
    // A gradient in the source acts between the cell's value and the wall too.
    return List.of(flux.plus(response.minus(carried).times(depth).times(slope)).negate(), slope);
  }

  /** The derivative along this field, which its density follows if it is a potential. */
  private Term alongField(Term term) {
    Term direct = Calculus.derivative(term, field.unknown());
    if (companion.isEmpty()) {
      return direct;
    }
    Term byDensity = Calculus.derivative(companion.get().source(), companion.get().unknown());
    Term follows =
        Calculus.derivative(companion.get().source(), field.unknown())
            .times(byDensity)
            .over(FluxParts.positive(byDensity.times(byDensity)))
            .negate();
    return direct.plus(Calculus.derivative(term, companion.get().unknown()).times(follows));
  }
}
