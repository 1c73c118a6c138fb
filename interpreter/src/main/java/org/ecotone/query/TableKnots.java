package org.ecotone.query;

import java.util.List;
import java.util.stream.IntStream;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Evaluator;
import org.ecotone.problem.geometry.Breakpoints;
import org.ecotone.problem.symbolic.Range;
import org.ecotone.problem.symbolic.TableRead;
import org.ecotone.problem.symbolic.Term;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Expr;

/** Where a curve must be sampled to show every row of the tables that its expression reads. */
public final class TableKnots {
  private TableKnots() {}

  /** The knots and jumps within a range, with a point between each two; none without a table. */
  public static double[] of(
      Evaluator evaluator, Expr body, Expr.Name variable, Range range, Context context) {
    List<Term.Node> steps =
        Dependence.surfaceOf(evaluator, body, variable.id(), context).stream()
            .filter(TableRead::occursIn)
            .flatMap(formula -> Breakpoints.steps(formula).stream())
            .toList();
    if (steps.isEmpty()) {
      return new double[0];
    }
    try {
      double[] knots = Breakpoints.along(Dependence.VARIABLE, steps, range.low(), range.high());
      return IntStream.range(1, 2 * knots.length - 2)
          .mapToDouble(i -> (knots[i / 2] + knots[(i + 1) / 2]) / 2)
          .toArray();
    } catch (Failure tooMany) {
      // There are then many jumps to a pixel, and the curve is sampled as any other is.
      return new double[0];
    }
  }
}
