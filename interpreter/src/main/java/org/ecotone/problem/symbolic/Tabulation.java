package org.ecotone.problem.symbolic;

import java.util.List;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Span;

/**
 * A function of one number that is given by a table. A formula holds it as one operation, so its
 * cost does not grow with the rows. Beyond the ends of the table its value is NaN.
 */
public sealed interface Tabulation permits Ramps, Ramps.Slopes, Ramps.Segments, Elements {
  /** Whether it is constant between jumps. */
  boolean isStep();

  double at(double argument);

  /** An interval that holds every value that it has on another. */
  Range over(Range arguments);

  /** The first and the last argument that the table lists. */
  Range domain();

  /** The error for an argument without a value. {@code where} is empty, or reads " at x = 1". */
  Failure outside(double argument, String where);

  /** The call or the index that it comes from. */
  Span span();

  /** The formula for its value at an argument. */
  default Term of(Term argument) {
    // A number beyond the ends is not folded to NaN, so that the fault can be traced to the table.
    return argument instanceof Term.Const c && !Double.isNaN(at(c.value()))
        ? Term.of(at(c.value()))
        : new Term.Node(isStep() ? Op.LOOKUP : Op.INTERPOLATE, List.of(argument), this);
  }
}
