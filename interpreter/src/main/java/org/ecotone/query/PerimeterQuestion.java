package org.ecotone.query;

import org.ecotone.language.eval.Context;
import org.ecotone.language.eval.Value;
import org.ecotone.language.model.Kind;
import org.ecotone.language.model.Signature;
import org.ecotone.numerics.discrete.Measures;
import org.ecotone.runtime.Failure;
import org.ecotone.syntax.Expr;

/** The measure of the edge of a patch, a zone or a shape. */
final class PerimeterQuestion implements Question {

  @Override
  public Signature signature() {
    return new Signature("perimeter", "patch", Signature.Syntax.PLAIN, Kind.NUMBER, Kind.SHAPE);
  }

  @Override
  public Help help() {
    return new Help(
        "perimeter(P)",
        "The length or area of the edge of a patch, zone or shape.",
        "patch pond = disk(1); show perimeter(pond)");
  }

  @Override
  public boolean dependsOnEquationsPatch() {
    return true;
  }

  @Override
  public Value answer(QueryContext query, Expr.Call call, Context context) {
    Expr argument = call.arguments().get(0);
    Extent extent = Extent.of(query, argument, context);
    if (extent.sites().stream().anyMatch(site -> site.dimension() == 0)) {
      throw Failure.noAnswer(argument.span(), "A well-mixed patch has no edge.", "");
    }
    return extent.measured(query, Measures::perimeter);
  }
}
