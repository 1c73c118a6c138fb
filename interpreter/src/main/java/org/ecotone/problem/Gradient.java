package org.ecotone.problem;

import java.util.function.Predicate;
import org.ecotone.problem.symbolic.Axis;
import org.ecotone.problem.symbolic.Calculus;
import org.ecotone.problem.symbolic.Symbol;
import org.ecotone.problem.symbolic.Term;
import org.jspecify.annotations.Nullable;

/** A field's derivative along one axis. */
public record Gradient(Unknown of, int axis) implements Symbol {
  /** Larger than the number of axes, so that gradients of different fields differ. */
  private static final int HASH_FACTOR = 7;

  /** The derivative of a term along an axis, by the chain rule through the fields in it. */
  public static Term of(Term term, int axis, Predicate<Unknown> isField) {
    return Calculus.derivative(
        term,
        symbol ->
            symbol instanceof Unknown unknown && isField.test(unknown)
                ? new Gradient(unknown, axis).term()
                : symbol == Axis.SPACE.get(axis) ? Term.ONE : Term.ZERO);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Gradient that && axis == that.axis && of.equals(that.of);
  }

  @Override
  public int hashCode() {
    return HASH_FACTOR * of.hashCode() + axis + 1;
  }

  @Override
  public String toString() {
    return "d" + Axis.SPACE.get(axis) + "(" + of + ")";
  }
}
