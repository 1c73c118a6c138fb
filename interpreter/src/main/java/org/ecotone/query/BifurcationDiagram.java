package org.ecotone.query;

import java.util.List;
import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value.Num;
import org.ecotone.numerics.continuation.BifurcationPoint;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Expr;
import org.ecotone.syntax.Loop;

/**
 * The branches of steady states along one parameter, as the values of some expressions on them. A
 * value that does not exist is NaN, which a figure leaves as a gap.
 *
 * @param marks the bifurcations, ascending
 * @param failures why any branches or marks are missing
 */
public record BifurcationDiagram(
    List<List<Row>> branches, List<Mark> marks, List<Failure> failures) {
  /** A point of a branch. A bifurcation counts as stable, so that a stable stretch reaches it. */
  public record Row(double parameter, List<Double> values, boolean stable) {}

  /** A bifurcation, with the values there. */
  public record Mark(BifurcationPoint.Kind kind, Num parameter, List<Double> values) {}

  /** Every branch that can be reached, for the species that these expressions depend on. */
  public static BifurcationDiagram of(
      QueryContext query, List<Expr> plotted, Loop loop, Context context) {
    return new DiagramBuilder(new ParameterFamily(query, loop, context), plotted).build();
  }
}
