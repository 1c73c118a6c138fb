package org.ecotone.numerics.cells;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.ecotone.problem.Gradient;
import org.ecotone.problem.Unknown;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Op;
import org.ecotone.problem.symbolic.Term;

/**
 * A field's flux along one axis, as velocity·u + rest − conductance·∂u. Only the velocity and the
 * rest hold the gradients of other fields.
 */
record FluxParts(Term conductance, Term velocity, Term rest) {
  static FluxParts of(Unknown field, Term flux, int axis) {
    Gradient own = new Gradient(field, axis);
    Term carried = flux.substitute(symbol -> symbol.equals(own) ? Term.ZERO : null);
    Optional<Term> velocity = Calculus.quotient(carried, field);
    return new FluxParts(
        Calculus.derivative(flux, own).negate(),
        velocity.orElse(Term.ZERO),
        velocity.isPresent() ? Term.ZERO : carried);
  }

  FluxParts map(UnaryOperator<Term> change) {
    return new FluxParts(change.apply(conductance), change.apply(velocity), change.apply(rest));
  }

  static Term withoutGradients(Term term) {
    return term.substitute(symbol -> symbol instanceof Gradient ? Term.ZERO : null);
  }

  /**
   * The flux from one value to another, per unit of face. It is that of Scharfetter and Gummel
   * (1969) with a root in place of the hyperbolic cotangent: of second order, and monotone at any
   * velocity.
   */
  static Term between(Term from, Term to, Term transmissibility, Term velocity) {
    if (velocity.isZero()) {
      return transmissibility.times(from.minus(to));
    }
    Term half = velocity.over(Term.of(2));
    Term mixing =
        Term.apply(
            Op.SQRT, positive(transmissibility.times(transmissibility).plus(half.times(half))));
    return half.times(from.plus(to)).plus(mixing.times(from.minus(to)));
  }

  /** A term that is never negative, made safe to divide by. */
  static Term positive(Term term) {
    return term.plus(Term.of(Double.MIN_NORMAL));
  }
}
